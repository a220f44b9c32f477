import { setTimeout as sleep } from "node:timers/promises"
import type { TargetHost } from "../target"
import { VmTarget } from "./vm-target"

/** How late the board may see what comes in on its socket. */
const SLICE_MS = 10

/** The VM held back to the wall clock, so that it can talk to a real network. */
export class RealTimeVmTarget extends VmTarget {
    /** As the scenario has left it. */
    isPowered = true

    private startedAtMs = 0

    override start(host: TargetHost): void {
        super.start(host)
        this.startedAtMs = performance.now()
    }

    override setPower(isOn: boolean): void {
        this.isPowered = isOn
        super.setPower(isOn)
    }

    override async runUntil(timeMs: number): Promise<void> {
        for (let reachedMs = this.nowMs(); reachedMs < timeMs;) {
            await sleep(Math.min(SLICE_MS, timeMs - reachedMs))
            reachedMs = Math.min(timeMs, performance.now() - this.startedAtMs)
            super.runUntil(reachedMs)
        }
    }
}
