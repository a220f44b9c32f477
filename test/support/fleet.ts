// Many simulated boards in one process, on one clock, each with its own TCP connection to a real broker.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises"
import type { Session } from "../../sim/session/session"
import type { Rig, TargetHost } from "../../sim/targets/target"
import type { Program } from "../../tools/compile/program"
import { vmRig, VmTarget, type VmTargetOptions } from "../../sim/targets/vm/vm-target"
import type { Broker } from "../../tools/project/broker"
import { BrokerSocket } from "../../sim/net/socket"

export interface FleetOptions {
    /**
     * Virtual time for each turn of Node's event loop, and so about what one hop to or from the broker takes. A slow
     * machine then makes the run slower, and not the network.
     */
    stepMs: number
    /** Real time to leave to a broker in another process at each step. Default: none. */
    pauseMs?: number
}

/** Anything with a clock that the fleet can move. */
export interface FleetMember {
    advance(milliseconds: number): void | Promise<void>
}

/** A board with no simulated parts: a program, a socket and a log. */
export class BareBoard implements FleetMember {
    /** What the program printed. */
    readonly lines: string[] = []
    readonly panics: number[] = []
    readonly target: VmTarget
    /** That of the present powered life. */
    socket!: BrokerSocket
    onFrame?: (frame: Uint8Array) => void

    /** The seed gives the board its id. */
    constructor(program: Program, broker: Broker, seed: number, options: Partial<VmTargetOptions> = {}) {
        const ignore = (): void => {}
        const host: TargetHost = {
            onLog: line => line.startsWith("> ") && this.lines.push(line.slice(2)),
            onPanic: code => this.panics.push(code),
            onFrame: frame => this.onFrame?.(frame),
            onBoot: ignore,
            onReset: ignore,
            onLink: ignore,
            onFlashWrite: ignore,
            driveOutput: ignore,
            readSensor: () => undefined,
        }
        const socket = (board: ConstructorParameters<typeof BrokerSocket>[0]): BrokerSocket =>
            (this.socket = new BrokerSocket(board, broker))
        this.target = new VmTarget({ program, seed, uptimeMs: 0, socket, ...options })
        this.target.start(host)
    }

    advance(milliseconds: number): void {
        this.target.runUntil(this.target.nowMs() + milliseconds)
    }
}

/** For a session with simulated parts, on a fleet's clock. */
export function networkedRig(program: Program, socket: VmTargetOptions["socket"]): Rig {
    return { ...vmRig(program), open: setup => new VmTarget({ program, ...setup, socket }) }
}

export class Fleet {
    nowMs = 0
    private readonly members: FleetMember[] = []

    constructor(readonly options: FleetOptions) {}

    add<Member extends FleetMember>(member: Member): Member {
        this.members.push(member)
        return member
    }

    /** A command runs its session ahead by a little, so a session follows the fleet's clock and not its own. */
    addSession(session: Session): void {
        const startMs = this.nowMs - session.nowMs
        this.add({ advance: milliseconds => session.runUntil(this.nowMs + milliseconds - startMs) })
    }

    /** Runs for that much virtual time, or until `isDone` holds, and gives whether it does. */
    async run(milliseconds: number, isDone: () => unknown = () => false): Promise<boolean> {
        const { stepMs, pauseMs } = this.options
        for (const endMs = this.nowMs + milliseconds; this.nowMs < endMs && !isDone(); this.nowMs += stepMs) {
            for (const member of this.members) await member.advance(stepMs)
            await (pauseMs ? sleep(pauseMs) : nextTurn())
        }
        return Boolean(isDone())
    }
}
