// What a scenario runs against: the VM, a board on a serial port, or an emulated chip.
import type { Program } from "../../tools/compile/program"

/** The simulator, as a target sees it. A target calls these as things happen, with its clock already at that time. */
export interface TargetHost {
    /** A Jacdac frame from the board, its CRC checked. The bytes need be valid only during the call. */
    onFrame(frame: Uint8Array): void
    /** One line of the runtime's log, without its line end. The program's own lines start with "> ". */
    onLog(line: string): void
    /** The program starts, at first or again. */
    onBoot(): void
    /** The runtime ends the program. Code 0 is `ds.restart()`, which is no panic. Outputs stay as they are. */
    onPanic(code: number): void
    /** The chip resets itself, as on `ds.reboot()`, and so lets go of its outputs. */
    onReset(): void
    onFlashWrite(): void
    /** The link to the board is lost, or is back. What is expected meanwhile is skipped, as nothing can be seen. */
    onLink(isUp: boolean): void

    /** For a target with parts of its own: one noisy reading. NaN is a bad reading, and undefined is no answer. */
    readSensor(name: string): number | undefined
    /** For a target with parts of its own: the level, 0 to 1, that the part now gets. Repeats are ignored. */
    driveOutput(name: string, level: number): void
}

export type StoreDamage = "torn" | "corrupt" | "full" | "erased"

/** One run of one program, from an empty store. A step that needs a method which the target lacks is skipped. */
export interface Target {
    /** Puts the program in place and lets it start. The scenario's time begins there. */
    start(host: TargetHost): void | Promise<void>
    /** Milliseconds since the scenario began; 0 until then. It never runs backwards, also across a power cut. */
    nowMs(): number
    /** Runs, or waits, until `nowMs` is at least this. The simulator asks for at most 1.5 s at a time. */
    runUntil(timeMs: number): void | Promise<void>
    /** Hands the board a Jacdac frame. It is called from within `onFrame` and `onLog` too, so it must not re-enter. */
    sendFrame(frame: Uint8Array): void
    close(): void | Promise<void>

    /** Cuts the power, or brings it back. The clock goes on meanwhile. The simulator turns the outputs off itself. */
    setPower?(isOn: boolean): void
    /** Resets the chip as a dip in its supply does. It is called from within `onFrame`, so it must not re-enter. */
    brownOut?(): void
    /** Changes the stored settings. Called only while the power is off. */
    damageStore?(damage: StoreDamage, random: () => number): void
    /** Whether `onFlashWrite` is called. Without it, an expectation on flash writes is skipped. */
    readonly seesFlashWrites?: boolean
    /** Bytes alive on the device's heap. */
    heapBytes?(): number
    /** For a target that moves code about: the place in the program's image of a program counter from an error. */
    imageCounter?(counter: number): number
}

/** The scenario's time of day, for a target that has clock chips or servers of its own. */
export interface WallClock {
    /** The start, if the scenario gives it with no zone, and so on the firmware's own wall. */
    wallStartSeconds(): number | undefined
    /** Since 1970, where that wall is so far ahead of UTC. Undefined while the scenario has lost the time. */
    utcMs(elapsedMs: number, zoneSeconds: number): number | undefined
}

export interface TargetSetup {
    seed: number
    /** How long the board has been powered when the program starts. */
    uptimeMs: number
    clock?: WallClock
}

/** A compiled test build and the place where it runs. Each scenario gets a new target from it. */
export interface Rig {
    /** For messages: "the simulator", "the board on /dev/ttyACM0". */
    name: string
    program: Program
    /** Without this, a scenario's `uptime` is reported as skipped. */
    canSetUptime: boolean
    /** Where `program` needs pins: the same firmware built for the VM, from which its parts' names are learnt. */
    vmProgram?: Program
    open(setup: TargetSetup): Target
    /** Called once, after the last scenario. */
    close?(): void | Promise<void>
}
