import * as ds from "@devicescript/core"
import { demand, toError } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { settleAlert, raiseAlert } from "../parts/alerts"
import { announceChange } from "../parts/changes"
import { noteDeclaration } from "../parts/manifest"
import { Pin, readPin } from "./hardware"
import { declareUse } from "./use"

/** What a button does. It needs `press`, `longPress` or both. */
export interface ButtonOptions {
    /** Runs when the button is let go; with no `longPress`, as soon as it is pressed. */
    press?: () => unknown
    /** Runs, in place of `press`, once the button has been held for `longMs`. */
    longPress?: () => unknown
    /** How long a long press is. Default 1,000. */
    longMs?: number
}

const DEFAULT_LONG_MS = 1000
/** A quick tap lasts about 60 ms. */
const POLL_MS = 20
/** A level counts if it is still there this much later, which a spike from a relay is not. */
const CONFIRM_MS = 5
const ALERT_TOPIC = "button"

let buttons: Button[]

/** Every button that the firmware has declared. Do not change the list. */
export function allButtons(): Button[] {
    return buttons ?? []
}

/**
 * Something that a person presses: on a pin, in Home Assistant or in a scenario.
 * @devsWhenUsed
 */
export class Button {
    constructor(
        readonly name: string,
        private readonly options: ButtonOptions,
    ) {}

    hasLongPress(): boolean {
        return this.options.longPress !== undefined
    }

    /** Starts what the press does, and does not wait for it. If that throws, a person is called. */
    press(isLong?: boolean): void {
        const options = this.options
        const action = isLong ? (options.longPress ?? options.press) : options.press
        if (action) perform.start(this.name, action)
    }

    /** A switch from the pin to ground; with `activeHigh`, to 3.3 V. A board's wiring file calls this. */
    wire(pin: Pin, options?: { activeHigh?: boolean }): void {
        declareUse(this, { driver: "button", name: this.name, pin, options: { activeLow: !options?.activeHigh } })
        const longMs = this.hasLongPress() ? (this.options.longMs ?? DEFAULT_LONG_MS) : 0
        if (pin) watch.start(this, pin, options?.activeHigh ? 1 : 0, longMs)
    }
}

/** Declares a button, which a person can press on the device or in Home Assistant. Do so at the top level. */
export function button(name: string, options: ButtonOptions): Button {
    noteDeclaration(name, options)
    checkDeclaration(name, options)
    const created = new Button(name, options)
    buttons = allButtons()
    buttons.push(created)
    return created
}

/** @manifest */
function checkDeclaration(name: string, options: ButtonOptions): void {
    demand(!allButtons().some(other => other.name === name), name, "two buttons have this name")
    demand(options?.press ?? options?.longPress, name, "give the button a press or a longPress")
    demand((options.longMs ?? DEFAULT_LONG_MS) >= 100, name, "longMs is in milliseconds, and must be 100 or more")
}

async function perform(name: string, action: () => unknown): Promise<void> {
    try {
        // Rules look as soon as the action waits or ends, and once more at its end.
        announceChange()
        await action()
        announceChange()
        settleAlert(name, ALERT_TOPIC)
    } catch (thrown) {
        raiseAlert(name, `the ${name} button fails (${toError(thrown).message})`, ALERT_TOPIC)
    }
}

/** Waits for a release before each press, so a button that is jammed, or held at boot, does nothing again and again. */
async function watch(watched: Button, pin: Pin, pressedLevel: number, longMs: number): Promise<void> {
    const mode = pressedLevel ? ds.GPIOMode.InputPullDown : ds.GPIOMode.InputPullUp
    let isHeld = true
    while (true) {
        if (isHeld) await reaches(pin, mode, 1 - pressedLevel, Infinity)
        await reaches(pin, mode, pressedLevel, Infinity)
        isHeld = !(await reaches(pin, mode, 1 - pressedLevel, ds.millis() + longMs))
        watched.press(isHeld)
    }
}

/** False if the time comes first. */
async function reaches(pin: Pin, mode: ds.GPIOMode, level: number, untilMs: number): Promise<boolean> {
    while (ds.millis() < untilMs) {
        await sleep(POLL_MS)
        if (readPin(pin, mode) !== level) continue
        await sleep(CONFIRM_MS)
        if (readPin(pin, mode) === level) return true
    }
    return false
}
