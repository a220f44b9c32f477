import type { Rig, StoreDamage, Target, TargetHost, TargetSetup } from "../target"
import type { Program } from "../../../tools/compile/program"
import { damageStore } from "./store"
import { Vm, type VmSocket } from "./vm"

export interface VmTargetOptions extends TargetSetup {
    program: Program
    /** Gives the board a network. It is called for each powered life, and the socket is closed at the end of it. */
    socket?(board: Pick<Vm, "socketEvent">): VmSocket
    /** Gives the board pins and buses. It too is called for each powered life, and gives what answers the stand-in. */
    hardware?(host: TargetHost): (bytes: Uint8Array) => boolean
    heapBytes?: number
}

/** The VM as a board, through its resets and power cuts. Its flash is all that lasts. */
export class VmTarget implements Target {
    readonly seesFlashWrites = true

    private host!: TargetHost
    private vm?: Vm
    private socket?: VmSocket
    private flash?: Uint8Array
    /** The scenario's time at which the VM's clock read 0; without power, the time itself. */
    private originMs = 0

    constructor(private readonly options: VmTargetOptions) {}

    start(host: TargetHost): void {
        this.host = host
        this.boot()
    }

    nowMs(): number {
        return this.originMs + (this.vm?.nowMs ?? 0)
    }

    runUntil(timeMs: number): void {
        while (this.vm) {
            this.vm.runUntil(timeMs - this.originMs)
            if (!this.vm.hasReset) return
            this.halt()
            this.host.onReset()
            this.boot()
        }
        this.originMs = Math.max(this.originMs, timeMs)
    }

    sendFrame(frame: Uint8Array): void {
        this.vm?.receiveFrame(frame)
    }

    setPower(isOn: boolean): void {
        if (!isOn) this.halt()
        else if (!this.vm) this.boot()
    }

    /** Resets the chip at the end of the runtime's present pass. */
    brownOut(): void {
        if (this.vm) this.vm.hasReset = true
    }

    damageStore(damage: StoreDamage, random: () => number): void {
        if (this.flash) damageStore(this.flash, damage, random)
    }

    /** As of the latest garbage collection. */
    heapBytes(): number {
        return this.vm?.inspector.liveBytes() ?? 0
    }

    imageCounter(counter: number): number {
        return this.vm?.imageCounter(counter) ?? counter
    }

    close(): void {
        this.halt()
    }

    private boot(): void {
        const { host, flash, options } = this
        let vm: Vm | undefined = undefined
        this.socket = options.socket?.({ socketEvent: (...event) => vm?.socketEvent(...event) })
        vm = new Vm({
            bytecode: options.program.bytecode,
            seed: options.seed,
            flash,
            uptimeMs: flash ? 0 : options.uptimeMs,
            socket: this.socket,
            heapBytes: options.heapBytes,
            onHostCall: options.hardware?.(host),
            onFrame: frame => host.onFrame(frame),
            onLog: line => host.onLog(line),
            onBoot: () => host.onBoot(),
            onPanic: code => host.onPanic(code),
            onFlashWrite: () => host.onFlashWrite(),
        })
        this.originMs -= vm.nowMs
        this.vm = vm
    }

    private halt(): void {
        if (!this.vm) return
        this.originMs = this.nowMs()
        this.flash = this.vm.flash()
        this.vm = undefined
        this.socket?.close()
    }
}

/** The simulator, as fast as it can go. */
export function vmRig(program: Program, heapBytes?: number): Rig {
    return {
        name: "the simulator",
        program,
        canSetUptime: true,
        open: setup => new VmTarget({ program, heapBytes, ...setup }),
    }
}
