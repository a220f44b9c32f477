// The mistakes that a rehearsal of `weensy check` can have in its wiring.
import { InputError, suggest } from "../../support/input-error"
import type { Connection, Wiring } from "../../tools/boards/wiring"
import { I2C_CHIPS, usesI2c } from "../../tools/check/buses"
import { inputsOf } from "../../tools/check/inputs"
import { connectionOf } from "../../tools/check/walk"

export interface Mistake {
    kind: MistakeKind
    /** One, or the two that are exchanged. */
    parts: string[]
}

const SWITCHES = ["digitalOut", "pwmOut", "PCF8574 output", "TCA9554 output"]

function partsWhere({ connections }: Wiring, suits: (connection: Connection) => unknown): string[][] {
    return connections.filter(each => each.part && suits(each)).map(each => [each.part!])
}

function pairs(names: string[], suit: (first: string, second: string) => boolean = () => true): string[][] {
    return names.flatMap(first =>
        names.filter(second => second !== first && suit(first, second)).map(second => [first, second]),
    )
}

function relays(wiring: Wiring): string[][] {
    return partsWhere(wiring, ({ driver }) => SWITCHES.includes(driver))
}

/** For each kind, the parts that could have it. */
const VICTIMS = {
    polarity: relays,
    crossed: (wiring: Wiring) => pairs(relays(wiring).flat()),
    "dead-relay": relays,
    swapped: (wiring: Wiring) => {
        const kinds = new Map(inputsOf(wiring).map(({ name, kind }) => [name, kind]))
        const mayBeSwapped = (first: string, second: string): boolean =>
            kinds.get(first) === kinds.get(second) && connectionOf(wiring, first) !== connectionOf(wiring, second)
        return pairs([...kinds.keys()], mayBeSwapped)
    },
    backwards: (wiring: Wiring) => partsWhere(wiring, ({ driver }) => driver === "digitalIn"),
    missing: (wiring: Wiring) =>
        partsWhere(wiring, ({ chipId, driver }) => chipId !== undefined || driver === "analogIn"),
    address: (wiring: Wiring) =>
        partsWhere(wiring, ({ driver, options, model }) =>
            driver === "DS18B20" ? options.address : I2C_CHIPS[model]?.addresses.length > 1,
        ),
    unexpected: (wiring: Wiring): string[][] => (usesI2c(wiring) ? [[]] : []),
    calibration: (wiring: Wiring) => partsWhere(wiring, ({ driver }) => driver === "analogIn" || driver === "ntc"),
}

export type MistakeKind = keyof typeof VICTIMS

/** `KIND` or `KIND:PART`. Throws an InputError for a kind that there is not. */
export function kindOf(text: string): MistakeKind {
    const [kind] = text.split(":")
    if (Object.hasOwn(VICTIMS, kind)) return kind as MistakeKind
    throw new InputError(`there is no mistake "${kind}"; ${suggest(kind, Object.keys(VICTIMS))}`)
}

/** With no part named, it falls on the first that can have it. */
export function mistakeIn(wiring: Wiring, text: string): Mistake {
    const kind = kindOf(text)
    const part = text.slice(kind.length + 1)
    const victims = VICTIMS[kind](wiring)
    const parts = victims.find(([first]) => part === "" || first === part)
    if (parts) return { kind, parts }
    if (victims.flat().length === 0) throw new InputError(`nothing in this wiring can have the mistake "${text}"`)
    throw new InputError(`"${part}" cannot have the mistake "${kind}"; ${suggest(part, [...new Set(victims.flat())])}`)
}
