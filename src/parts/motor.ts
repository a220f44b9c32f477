// The two relays of a cover, its end switches, and the limits that stop the motor whoever drives it.
import * as ds from "@devicescript/core"
import type { Stored } from "../store/stored"
import type { Actuator } from "./actuator"
import { clearAlert, raiseAlert, settleAlert } from "./alerts"
import { numberFor } from "./condition"
import type { CoverOptions } from "./cover-options"
import { Block, Limit } from "./limits"
import type { Sensor } from "./sensor"
import { interlock } from "./ties"
import { Direction, Travel } from "./travel"

/** What a cover must not forget in a power cut. */
export interface CoverRecord {
    /** The way in which the motor has given up. */
    jam?: Direction
    /** Where a person has sent it, or that they have stopped it. */
    word?: number | "stop"
    /** What the mind asked for when the person gave that word. */
    against?: number
}

const DEFAULT_REVERSE_MS = 500
/** With no end switch, it runs on by this share of the way, which makes up for what the timing has missed. */
const OVERRUN = 0.1
/** With one, it gives up after this much more than the whole way. */
const JAM_OVERRUN = 0.3
/** After this share of the way, the switch that it set out from must have let go. */
const LEFT_BY = 0.25
const OBSTACLE_CLEARS_MS = 5000
/** Two switches are not read at the same moment. */
const CONTRADICTION_MS = 10_000
/** A switch on an expander tells of no change by itself, so it is read this often while the motor runs. */
const SWITCH_AGE_MS = 150
const LEASE_MS = 2000

/** The limit on one of the relays. */
class Stop implements Limit {
    readonly block: Block

    constructor(
        private readonly motor: Motor,
        private readonly direction: Direction,
    ) {
        this.block = "travel"
    }

    allowedMs(): number {
        return this.describe() ? 0 : Infinity
    }

    describe(): string {
        const motor = this.motor
        const end = this.direction > 0 ? "open" : "closed"
        return motor.isAtEnd(this.direction) ? `the ${motor.name} is ${end}` : motor.hindrance(this.direction)
    }

    release(): void {
        this.motor.forgetJam()
    }
}

/** @devsWhenUsed */
export class Motor {
    readonly travel: Travel
    /** What it is told to do now; 0 is to stand. */
    driven: Direction | 0
    /** The way in which it last really moved. */
    private moved: Direction | 0
    /** The opening relay's time on less the closing one's, when that was last counted. */
    private countedMs: number
    private restsOn: Sensor
    private obstacleEndMs: number
    private soundMs: number

    constructor(
        readonly name: string,
        private readonly options: CoverOptions,
        private readonly record: Stored<CoverRecord>,
    ) {
        this.travel = new Travel()
        this.driven = this.moved = this.countedMs = this.obstacleEndMs = 0
        interlock(options.open, options.close, { deadMs: options.reverseMs ?? DEFAULT_REVERSE_MS })
        options.open.ties.addLimit(new Stop(this, 1))
        options.close.ties.addLimit(new Stop(this, -1))
    }

    relay(direction: Direction): Actuator {
        return direction > 0 ? this.options.open : this.options.close
    }

    /** The way in which it moves now, whoever asked for that. */
    motion(): Direction | 0 {
        return this.options.open.isOn() ? 1 : this.options.close.isOn() ? -1 : 0
    }

    isAtEnd(direction: Direction): boolean {
        const end = this.endSwitch(direction)
        return end ? isPressed(end) : this.travel.overrun(direction) >= OVERRUN
    }

    /** What keeps it from going that way, short of the end. */
    hindrance(direction: Direction): string | undefined {
        const end = this.endSwitch(direction)
        if (this.record.value.word === "stop") return "a person has stopped it"
        if (this.record.value.jam === direction) return "it has jammed"
        const other = this.relay(-direction as Direction)
        // At its end switch that relay no longer holds the interlock, and the two would take turns for ever.
        if (other.overridden() === "on") return `a person has forced the ${other.name} on`
        if (end && end.value() === undefined) return `${end.name} has no reading`
        return direction < 0 && this.isObstructed() ? "something is in its way" : undefined
    }

    /** The lease is short, so that the motor stops soon if nothing watches it. */
    drive(direction: Direction | 0): void {
        if (this.driven && this.driven !== direction) this.relay(this.driven).command(0, 0)
        if (direction) this.relay(direction).command(1, LEASE_MS)
        this.driven = direction
    }

    /** Has a relay that must stop look at its limits at once. */
    brake(): void {
        const direction = this.motion()
        if (direction && (this.isAtEnd(direction) || this.hindrance(direction))) this.relay(direction).wake()
    }

    /** Counts the way since the last call, and takes in what the switches say. */
    track(): void {
        const options = this.options
        const netMs = options.open.onMs() - options.close.onMs()
        const share = (netMs - this.countedMs) / options.travelMs
        this.countedMs = netMs
        this.travel.move(share)
        if (share !== 0) this.moved = share > 0 ? 1 : -1
        this.readSwitches(share !== 0 || this.motion() !== 0)
        const direction = this.motion()
        if (direction) {
            this.endSwitch(direction)?.refresh(SWITCH_AGE_MS)
            if (direction < 0) (options.obstacle as Sensor)?.refresh?.(SWITCH_AGE_MS)
            if (this.endSwitch(direction) && this.travel.overrun(direction) >= JAM_OVERRUN) this.giveUp(direction)
        }
        this.remindOfJam()
    }

    /** A run that was meant to end between the switches has. Only the one that it left can tell of a jam. */
    checkArrival(direction: Direction): void {
        const position = this.travel.position()
        const way = direction > 0 ? position : 1 - position
        if (way >= LEFT_BY && isPressed(this.endSwitch(-direction as Direction))) this.giveUp(direction)
    }

    /** It may try again. The alert stands until it has got there. */
    forgetJam(): void {
        if (!this.record.value.jam) return
        delete this.record.value.jam
        this.record.saveChange()
    }

    private endSwitch(direction: Direction): Sensor | undefined {
        return direction > 0 ? this.options.opened : this.options.closed
    }

    private isObstructed(): boolean {
        const obstacle = this.options.obstacle
        if (!obstacle) return false
        if (numberFor(this.name, obstacle) !== 0) this.obstacleEndMs = Infinity
        else if (this.obstacleEndMs === Infinity) this.obstacleEndMs = ds.millis() + OBSTACLE_CLEARS_MS
        return ds.millis() < this.obstacleEndMs
    }

    private readSwitches(isMoving: boolean): void {
        const { opened, closed } = this.options
        if (isPressed(opened) && isPressed(closed)) {
            if (ds.millis() - (this.soundMs ?? 0) < CONTRADICTION_MS) return
            const text = `${opened.name} and ${closed.name} are both pressed, so the ${this.name} stands still; check them`
            return raiseAlert(this.name, text, "switches")
        }
        this.soundMs = ds.millis()
        settleAlert(this.name, "switches")
        const end = isPressed(opened) ? 1 : isPressed(closed) ? -1 : 0
        // Something other than the motor has moved it.
        if (this.restsOn?.value() === 0 && !isMoving) this.travel.lose()
        this.restsOn = end && !isMoving ? this.endSwitch(end) : undefined
        // A switch lets go only some way out, and never if the part is jammed on it.
        if (!end || (this.moved === -end && this.travel.isKnown())) return
        this.travel.placeAt(end > 0 ? 1 : 0)
        if (this.record.value.jam === end) this.forgetJam()
        clearAlert(this.name, jamTopic(end))
    }

    private giveUp(direction: Direction): void {
        this.record.value.jam = direction
        this.record.saveChange()
        this.travel.lose()
        this.brake()
    }

    private remindOfJam(): void {
        const direction = this.record.value.jam
        if (!direction) return
        const verb = direction > 0 ? "open" : "close"
        const text = `the ${this.name} did not ${verb} in time: it is jammed, or its motor or an end switch has failed. Mend that, then release the ${this.relay(direction).name}`
        raiseAlert(this.name, text, jamTopic(direction))
    }
}

function isPressed(end: Sensor | undefined): boolean {
    return (end?.value() ?? 0) > 0.5
}

function jamTopic(direction: Direction): string {
    return direction > 0 ? "opening" : "closing"
}
