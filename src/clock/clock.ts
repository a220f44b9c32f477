import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { clearAlert, raiseAlert, settleAlert } from "../parts/alerts"
import { noteDeclaration } from "../parts/manifest"
import { takeTimeOfFlashing } from "./flashing"
import { DAY_MINUTES, Weekday, weekdayOf } from "./moments"
import { offsetSeconds, Zone } from "./zone"

/** Something that knows the time, such as a clock chip or the network. */
export interface ClockSource {
    /** Seconds since 1970, in UTC. It throws or gives undefined while it does not know. */
    read(): number | undefined | Promise<number | undefined>
    /** For a source that can be set. */
    write?(epochSeconds: number): void | Promise<void>
}

/** The local time, with summer time applied. */
export interface TimeOfDay {
    weekday: Weekday
    /** 0 to 23. */
    hour: number
    minute: number
}

const READ_EVERY_MS = 60_000
const RETRY_MS = 2000
const DEADLINE_MS = 10_000
/** The network may take a while to come up. */
const ALERT_AFTER_MS = 5 * 60_000
const JUMP_SECONDS = 600
const JUMP_ALERT_MS = 6 * 3_600_000
/** A chip that is further off than this is set from the network. */
const DRIFT_SECONDS = 10
/** A chip that has lost its battery counts from 2000, and the calendar here ends with 2099. */
const EARLIEST_SECONDS = 1_700_000_000
const LATEST_SECONDS = 4_100_000_000

let declared: Clock

/** The firmware's clock, if it has one. */
export function theClock(): Clock | undefined {
    return declared
}

/**
 * An actor that knows the time of day. Once it has been told, it counts on by itself until the power fails.
 * @devsWhenUsed
 */
export class Clock extends Process {
    readonly name: string
    private sources: ClockSource[]
    /** When the board's own count of milliseconds was 0. */
    private originSeconds: number
    private heardMs: number
    private jumpedMs: number

    constructor(private readonly zone: Zone) {
        super()
        this.name = "clock"
        this.heardMs = ds.millis()
    }

    /** Says where the time comes from. Of two sources the second is trusted, and sets the first. */
    wire(source: ClockSource, better?: ClockSource): void {
        this.sources = better ? [better, source] : [source]
    }

    /** Seconds since 1970, in UTC; undefined while the time is not known. */
    epochSeconds(): number | undefined {
        return this.originSeconds === undefined ? undefined : this.originSeconds + ds.millis() / 1000
    }

    /** The time on the wall; undefined while it is not known. */
    now(): TimeOfDay | undefined {
        const minute = this.wallMinute()
        if (minute === undefined) return undefined
        const hour = Math.floor((minute % DAY_MINUTES) / 60)
        return { weekday: weekdayOf(minute), hour, minute: minute % 60 }
    }

    /** The wall's seconds since 1970. @internal */
    wallSeconds(): number | undefined {
        const seconds = this.epochSeconds()
        return seconds === undefined ? undefined : seconds + offsetSeconds(this.zone, seconds)
    }

    /** @internal */
    wallMinute(): number | undefined {
        const seconds = this.wallSeconds()
        return seconds === undefined ? undefined : Math.floor(seconds / 60)
    }

    /** @internal */
    declaration(): Zone {
        return this.zone
    }

    /** @internal */
    isWired(): boolean {
        return !!this.sources
    }

    /** @internal */
    override init(): void {
        checkClock(this)
        this.post()
    }

    /** @internal */
    override async handle(): Promise<void> {
        // Before the reading, as a source that hangs ends this actor.
        if (ds.millis() - this.heardMs > ALERT_AFTER_MS) {
            const outcome = this.originSeconds === undefined ? "the time is not known" : "the board counts on by itself"
            raiseAlert(this.name, `the clock gives no time, so ${outcome}; check its battery, wiring or network`)
        }
        if (ds.millis() - (this.jumpedMs ?? 0) > JUMP_ALERT_MS) clearAlert(this.name, "jump")
        const deadline = new Deadline(this, DEADLINE_MS)
        const seconds = await askInTurn(this.sources)
        deadline.lift()
        if (seconds !== undefined) this.follow(seconds)
        this.postAfter(this.originSeconds === undefined ? RETRY_MS : READ_EVERY_MS)
    }

    private follow(seconds: number): void {
        const errorSeconds = Math.abs(seconds - (this.epochSeconds() ?? seconds))
        this.heardMs = ds.millis()
        settleAlert(this.name)
        // A source tells whole seconds, and to follow each of them would make a minute come twice.
        if (this.originSeconds === undefined || errorSeconds > 2) this.originSeconds = seconds - ds.millis() / 1000
        if (errorSeconds < JUMP_SECONDS) return
        this.jumpedMs = ds.millis()
        const minutes = Math.round(errorSeconds / 60)
        raiseAlert(this.name, `the clock jumped by ${minutes} min, and schedules follow it; check the time`, "jump")
    }
}

/** Gives the first time that is to be had, and sets the sources after that one. */
async function askInTurn(sources: ClockSource[]): Promise<number | undefined> {
    let known: number
    for (const source of sources) {
        const told = await ask(source)
        if (source.write && known === undefined) known = await takeTimeOfFlashing()
        if (known === undefined) known = told
        else if (source.write && Math.abs((told ?? 0) - known) > DRIFT_SECONDS) await tell(source, known)
    }
    return known
}

async function ask(source: ClockSource): Promise<number | undefined> {
    try {
        const seconds = await source.read()
        return seconds > EARLIEST_SECONDS && seconds < LATEST_SECONDS ? seconds : undefined
    } catch {
        return undefined
    }
}

async function tell(source: ClockSource, seconds: number): Promise<void> {
    try {
        await source.write(seconds)
    } catch {
        // It is tried again at the next reading, and missed only when no other source answers.
    }
}

/** @manifest */
function checkClock(clock: Clock): void {
    const { utcOffsetHours, summerTime, latitude, longitude } = clock.declaration()
    demand(clock.isWired(), "clock", "not wired; call wire() in the board's file, with ds3231() or networkTime()")
    demand(utcOffsetHours >= -12 && utcOffsetHours <= 14, "clock", "utcOffsetHours must be from -12 to 14")
    demand(["EU", "US", "AU", "NZ"].includes(summerTime ?? "EU"), "clock", "summerTime is EU, US, AU or NZ")
    if ((latitude ?? longitude) === undefined) return
    const isPlace = Math.abs(latitude ?? Infinity) <= 90 && Math.abs(longitude ?? Infinity) <= 180
    demand(isPlace, "clock", "needs a latitude from -90 to 90, and a longitude from -180 to 180")
    const hours = Math.abs(longitude / 15 - utcOffsetHours)
    const isInZone = Math.abs(latitude) > 60 || utcOffsetHours === 0 || hours < 4 || hours > 20
    demand(isInZone, "clock", `longitude ${longitude} is far from its time zone; west is under 0`)
}

/** @manifest */
function checkIsFirst(): void {
    demand(!declared, "clock", "a firmware has only one")
}

/** The time of day, for schedules. It joins the firmware's inputs by itself. */
export function clock(zone: Zone): Clock {
    noteDeclaration("clock", zone)
    checkIsFirst()
    declared = new Clock(zone)
    return declared
}
