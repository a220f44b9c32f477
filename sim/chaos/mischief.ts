// Makes up the steps of a chaos run.
import { OUTPUT_FAULTS, SENSOR_FAULTS } from "../session/action"
import { type Firmware, probesOf, type SensorPart } from "../session/firmware-view"
import { crossablePairs, swappablePairs } from "../session/wiring"
import { seededRandom } from "../../support/random"
import { DAY_MS, formatDuration, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../support/duration"
import type { StepData } from "../scenario/schema"
import type { Mischief } from "./kinds"

/** A step with its time as a number, which shrinking moves. */
export type Incident = Omit<StepData, "at"> & { atMs: number }

export interface Victim {
    firmware: Firmware
    /** The world's parts. */
    breakable: readonly string[]
}

/** Trouble comes in bursts, as the hard cases are one fault on the heels of another. */
const BURST_CHANCE = 0.45
const KIND_CHANCE = 0.7
const OUTPUT_FAULT_CHANCE = 0.25
const OVERRIDE_CHANCES = { timed: 0.3, forgotten: 0.2 }
const MISWIRED_CHANCE = 0.4
const OLD_BOARD_CHANCE = 0.15
/** Where the millisecond clock leaves 31 bits, and where the firmware reboots to stay clear of its wrap. */
const MILESTONES_MS = [2 ** 31, 45 * DAY_MS]

class Dice {
    constructor(readonly roll: () => number) {}

    pick<T>(choices: readonly T[]): T {
        return choices[Math.floor(this.roll() * choices.length)]
    }

    /** As likely to fall in one decade as in another. */
    spanMs(shortestMs: number, longestMs: number): number {
        return Math.round(shortestMs * (longestMs / shortestMs) ** this.roll())
    }

    span(shortestMs: number, longestMs: number): string {
        return formatDuration(SECOND_MS * Math.ceil(this.spanMs(shortestMs, longestMs) / SECOND_MS))
    }
}

/** The same seed gives the same trouble. Each seed leaves some kinds out, so that the others get to go deep. */
export function makeMischief(
    victim: Victim,
    kinds: readonly Mischief[],
    seed: number,
    durationMs: number,
): { incidents: Incident[]; uptimeMs: number } {
    const dice = new Dice(seededRandom(seed))
    const { outputs, children } = victim.firmware
    const sensors = probesOf(victim.firmware)
    const targets = {
        set: sensors,
        fault: [...sensors, ...outputs],
        override: outputs,
        crash: children,
        break: victim.breakable,
    }
    const possible = kinds.filter(kind => !(kind in targets) || targets[kind as keyof typeof targets].length > 0)
    const chosen = possible.filter(() => dice.roll() < KIND_CHANCE)
    const menu = chosen.length > 0 ? chosen : possible
    const calmMs = Math.min(dice.spanMs(3 * MINUTE_MS, 20 * MINUTE_MS), durationMs / 5)
    const gapMs = (): number =>
        dice.roll() < BURST_CHANCE ? dice.spanMs(20, 90 * SECOND_MS) : Math.ceil(2 * calmMs * dice.roll())

    const incidents: Incident[] = []
    for (let atMs = gapMs(); atMs < durationMs && menu.length > 0; atMs += gapMs()) {
        incidents.push({ atMs, ...incident(dice.pick(menu), victim, dice) })
    }
    const uptimeMs = dice.pick(MILESTONES_MS) - Math.min(durationMs, HOUR_MS) * dice.roll()
    const isOld = dice.roll() < OLD_BOARD_CHANCE
    if (menu.includes("fault") && dice.roll() < MISWIRED_CHANCE) {
        incidents.unshift(...miswiring(victim.firmware, dice))
    }
    return { incidents, uptimeMs: isOld ? uptimeMs - (uptimeMs % SECOND_MS) : 0 }
}

/** One mistake, which is there from the first boot and stays. */
function miswiring(firmware: Firmware, dice: Dice): Incident[] {
    const kinds: NonNullable<StepData["fault"]>[][] = [
        firmware.outputs.map(({ name }) => ({ [name]: "inverted" })),
        probesOf(firmware).map(({ name }) => ({ [name]: "unplaced" })),
        crossablePairs(firmware).map(([name, crossed]) => ({ [name]: { crossed } })),
        swappablePairs(firmware).map(([name, swapped]) => ({ [name]: { swapped } })),
    ]
    const possible = kinds.filter(faults => faults.length > 0)
    return possible.length > 0 ? [{ atMs: 0, fault: dice.pick(dice.pick(possible)) }] : []
}

function incident(kind: Mischief, { firmware, breakable }: Victim, dice: Dice): Omit<StepData, "at"> {
    const lasting = { for: dice.span(5 * SECOND_MS, 30 * MINUTE_MS) }
    const sensor = dice.pick(probesOf(firmware))
    switch (kind) {
        case "set":
            return { set: { [sensor.name]: dice.roll() < 0.25 ? "auto" : provocation(sensor, firmware, dice) } }
        case "fault": {
            if (!sensor || (firmware.outputs.length > 0 && dice.roll() < OUTPUT_FAULT_CHANCE)) {
                return {
                    fault: {
                        [dice.pick(firmware.outputs).name]: dice.pick(OUTPUT_FAULTS),
                    },
                    ...lasting,
                }
            }
            const impossible = sensor.max + (sensor.max - sensor.min) / 8
            const fault = dice.pick([...SENSOR_FAULTS, impossible, provocation(sensor, firmware, dice)] as const)
            return { fault: { [sensor.name]: fault }, ...lasting }
        }
        case "override": {
            const [{ name }, to] = [dice.pick(firmware.outputs), dice.pick(["on", "off"] as const)]
            const roll = dice.roll()
            if (roll < OVERRIDE_CHANCES.timed) return { override: { [name]: { to, ...lasting } } }
            return { override: { [name]: to }, ...(roll > 1 - OVERRIDE_CHANCES.forgotten ? {} : lasting) }
        }
        case "crash": {
            const outputs = firmware.outputs.map(({ name }) => name).filter(name => firmware.children.includes(name))
            return { crash: dice.pick([...firmware.children, ...outputs]) }
        }
        case "panic":
            return { panic: true }
        case "power":
            return dice.roll() < 0.5 ? { power: "cycle" } : { power: "off", for: dice.span(SECOND_MS, 20 * MINUTE_MS) }
        case "break":
            return { break: dice.pick(breakable), ...lasting }
        case "store":
            return { store: dice.pick(["torn", "torn", "corrupt", "full", "erased"] as const) }
    }
}

/** A believable value that is likely to call for an output: beside the band of the sensor's need, if it has one. */
function provocation({ name, min, max, typical }: SensorPart, { needs }: Firmware, dice: Dice): number {
    const need = needs.find(({ sensor }) => sensor === name)
    const edge = dice.pick([need?.low ?? typical, need?.high ?? typical])
    const value = edge + ((max - min) / 4) * (2 * dice.roll() - 1)
    return Math.min(max, Math.max(min, Number(value.toPrecision(3))))
}
