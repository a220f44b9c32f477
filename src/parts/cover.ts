// A door, a vent or a valve. To a rule or a need it is an output whose level is its position.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { showLife } from "../kernel/liveness"
import { Timer } from "../kernel/timer"
import { Stored, stored } from "../store/stored"
import { Actuator } from "./actuator"
import { raiseAlert, settleAlert } from "./alerts"
import { follow } from "./condition"
import { addControl, Controlled } from "./control"
import { checkCover, CoverOptions } from "./cover-options"
import { noteDeclaration } from "./manifest"
import { CoverRecord, Motor } from "./motor"
import { Readout } from "./readout"
import type { Watcher } from "./sensor"
import type { SettingValue } from "./setting"
import { Direction } from "./travel"

export type { CoverOptions }

/** Where a cover is, or which way it moves. */
export type CoverState = "open" | "closed" | "opening" | "closing" | "stopped"

/** By then the switches have been read and the rule has spoken, and a motor that ran through a restart has stopped. */
const START_AFTER_MS = 2500
const MOVING_LOOK_MS = 200
const WAITING_LOOK_MS = 1000
const IDLE_LOOK_MS = 5000
/** It does not set out for less than this share of the way. */
const SMALLEST_MOVE = 0.03
/** The mind has changed its mind when it asks for a position this far from the one before. */
const NEW_WISH = 0.25
const HELD_ALERT_MS = 15 * 60_000

let covers: Cover[]

/** Every cover that the firmware has declared. Do not change the list. */
export function allCovers(): Cover[] {
    return covers ?? []
}

/**
 * A door, a vent or a blind, which a motor opens and closes.
 * @devsWhenUsed
 */
export class Cover extends Actuator implements Controlled, Watcher {
    private readonly kept: Stored<CoverRecord>
    private readonly motor: Motor
    /** What the mind asks for. It takes no lease, as a door has no state to fall back to. */
    private wish: number
    private startMs: number
    private heldSinceMs: number

    constructor(
        name: string,
        private readonly parts: CoverOptions,
    ) {
        super(name, { levels: true })
        noteDeclaration(name, this.declaration())
        this.kept = stored<CoverRecord>(`/${name}`, { version: 1, initial: {} })
        this.motor = new Motor(name, parts, this.kept)
        this.wish = parts.safe
        for (const part of [parts.open, parts.close, parts.opened, parts.closed, parts.obstacle]) {
            if (part) follow(part, this)
        }
        addControl(name, { default: "auto", choices: ["auto", "open", "close", "stop"] }, this, this.kept)
        new Readout<Cover>(`${name} position`, "%", 100, this, showPosition)
    }

    /** Asks for a position, from 0 (closed) to 1 (open). */
    override command(level: number): void {
        if (!(level >= 0)) throw new RangeError(`${this.name}: cannot be at ${level}`)
        showLife()
        this.wishFor(Math.min(level, 1))
    }

    /** @internal */
    override letGo(): void {
        showLife()
        this.wishFor(this.parts.safe)
    }

    /** Sends it to a position by hand. It stays there until the mind asks for something new. A jam is tried again. */
    moveTo(position: number): void {
        if (!(position >= 0 && position <= 1)) throw new RangeError(`${this.name}: has no position ${position}`)
        this.motor.forgetJam()
        this.hear(position)
    }

    /** Stops it by hand, at once. It stands until `moveTo` or `resume`. */
    stop(): void {
        this.hear("stop")
    }

    /** Hands it back to the mind. */
    resume(): void {
        this.hear(undefined)
    }

    /** After a jam, it may try again. */
    override release(): void {
        this.motor.forgetJam()
        this.wake()
    }

    /** From 0 to 1. Undefined after a power cut or a jam, until it has been at an end. */
    position(): number | undefined {
        return this.motor.travel.isKnown() ? this.level() : undefined
    }

    state(): CoverState {
        const motion = this.motor.motion()
        if (motion) return motion > 0 ? "opening" : "closing"
        return this.position() === 1 ? "open" : this.position() === 0 ? "closed" : "stopped"
    }

    /** @internal */
    controlWord(): SettingValue {
        const word = this.kept.value.word
        return word === undefined ? "auto" : word === "stop" ? word : word > 0 ? "open" : "close"
    }

    /** @internal */
    obey(word: SettingValue): undefined {
        if (word === "stop") this.stop()
        else if (word === "auto") this.resume()
        else this.moveTo(word === "open" ? 1 : 0)
        return undefined
    }

    /** @internal */
    relays(): Actuator[] {
        return [this.parts.open, this.parts.close]
    }

    /** A relay, a switch or the obstacle has changed. @internal */
    look(): void {
        this.motor.brake()
        this.wake()
    }

    // The actor.

    /** @internal */
    override init(): void {
        this.openWord()
        this.startMs = ds.millis() + START_AFTER_MS
        this.wake()
    }

    /** @internal */
    override async handle(timer: Timer): Promise<Timer> {
        timer?.cancel()
        this.keepTime()
        const motor = this.motor
        motor.track()
        this.noteLevel(motor.travel.position())
        const goal = ds.millis() < this.startMs ? undefined : this.goal()
        const direction = goal === undefined ? 0 : this.directionTo(goal)
        if (motor.driven && !direction && goal > 0 && goal < 1) motor.checkArrival(motor.driven)
        // To be sent the other way may free it, so the next wish gets a new try.
        if (direction && motor.motion() === direction && this.kept.value.jam === -direction) motor.forgetJam()
        const hindrance = direction ? motor.hindrance(direction) : undefined
        motor.drive(hindrance ? 0 : direction)
        motor.brake()
        this.watchWaiting(direction, hindrance)
        this.tellFollowers(motor.isAtEnd(1))
        return this.postAfter(this.waitMs(direction, goal))
    }

    /** @internal */
    override async terminate(): Promise<void> {
        this.motor.drive(0)
    }

    /** Its relays and its position are reported by themselves. @internal */
    override report(): void {}

    /** @internal */
    override async untilStored(): Promise<void> {
        await this.untilWordStored()
        await this.kept.save()
    }

    /** Undefined is to stay. What would turn a relay off closes it. */
    private goal(): number | undefined {
        const block = this.blockedBy()
        if (block) return block === "sensor" || block === "down" ? this.parts.safe : 0
        // A person's "on", or an output that runs with it.
        if (this.wishedLevel() > 0) return 1
        const word = this.kept.value.word
        return typeof word === "number" ? word : (this.wish ?? (this.ties.bonds().length > 0 ? 0 : undefined))
    }

    private directionTo(goal: number): Direction | 0 {
        const motor = this.motor
        if (goal === 0 || goal === 1 || !motor.travel.isKnown()) {
            const end = goal < 0.5 ? -1 : 1
            return motor.isAtEnd(end) ? 0 : end
        }
        const way = goal - this.level()
        const direction = way > 0 ? 1 : -1
        const isWorthIt = Math.abs(way) > SMALLEST_MOVE || (direction === motor.driven && way !== 0)
        return isWorthIt && !motor.isAtEnd(direction) ? direction : 0
    }

    private waitMs(direction: Direction | 0, goal: number | undefined): number {
        if (!this.motor.motion()) return direction || ds.millis() < this.startMs ? WAITING_LOOK_MS : IDLE_LOOK_MS
        const leftMs = direction ? Math.abs(goal - this.level()) * this.parts.travelMs : 0
        return leftMs > 0 ? Math.min(MOVING_LOOK_MS, Math.ceil(leftMs)) : MOVING_LOOK_MS
    }

    /** A jam has an alert of its own. */
    private watchWaiting(direction: Direction | 0, hindrance: string | undefined): void {
        if (!direction || this.motor.motion() === direction || this.kept.value.jam === direction) {
            this.heldSinceMs = undefined
            return settleAlert(this.name, "held")
        }
        this.heldSinceMs = this.heldSinceMs ?? ds.millis()
        if (ds.millis() - this.heldSinceMs < HELD_ALERT_MS) return
        const relay = this.motor.relay(direction)
        const why = hindrance ?? `the ${relay.name} is held off: ${relay.holdText()}`
        raiseAlert(this.name, `the ${this.name} should ${direction > 0 ? "open" : "close"}, but ${why}`, "held")
    }

    private wishFor(position: number | undefined): void {
        if (position === this.wish) return
        this.wish = position
        const kept = this.kept.value
        if (typeof kept.word === "number" && position !== undefined) {
            if (kept.against === undefined) this.hear(kept.word)
            else if (Math.abs(position - kept.against) >= NEW_WISH) this.hear(undefined)
        }
        this.wake()
    }

    private hear(word: CoverRecord["word"]): void {
        const kept = this.kept.value
        kept.word = word
        kept.against = word === undefined ? undefined : this.wish
        this.kept.saveChange()
        this.look()
    }
}

function showPosition(shown: Cover): number | undefined {
    const position = shown.position()
    return position === undefined ? undefined : Math.round(100 * position)
}

/** @manifest */
export function checkCoversRun(): void {
    for (const each of allCovers()) demand(each.place(), each.name, "a cover must be listed in the mind")
}

/** A motor with two directions. List it in `startFirmware`'s mind, and its two relays among the outputs. */
export function cover(name: string, options: CoverOptions): Cover {
    noteDeclaration(name, options)
    checkCover(name, options)
    const created = new Cover(name, options)
    covers = allCovers()
    covers.push(created)
    return created
}
