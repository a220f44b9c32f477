// A value that a person can change while the firmware runs, and that outlives a power cut.
import { demand } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { Stored, stored } from "../store/stored"
import { announceChange } from "./changes"
import { noteDeclaration } from "./manifest"
import { onSnapshot, report } from "./report"

export type SettingValue = number | string | boolean

/** A setting's first value, and the values that it takes. */
export interface SettingOptions<T extends SettingValue = SettingValue> {
    /** A number needs `range`, and a text `choices`. True or false makes a switch. */
    default: T
    /** The least and the most that a number can be set to. */
    range?: [lowest: number, highest: number]
    /** How far `next` moves a number, and what a dial should move by. Default 1, or 0.1 for a range under 10. */
    step?: number
    unit?: string
    /** The words that a text can be set to. */
    choices?: T[]
}

/** A default of 25 makes a setting for any number, not for 25 alone. */
type Widened<T> = T extends number ? number : T extends boolean ? boolean : T

/** Stored as JSON, with room to spare in a record. */
const LONGEST_CHOICE = 40
const BOOT_POLL_MS = 50

let settings: Setting<SettingValue>[]

/** Every setting that the firmware has declared. Do not change the list. */
export function allSettings(): Setting<SettingValue>[] {
    if (!settings) settings = []
    return settings
}

/**
 * A value that a person can change while the firmware runs. It outlasts a power cut.
 * @devsWhenUsed
 */
export class Setting<T extends SettingValue = number> {
    readonly unit: string
    /** Null until a person has changed it, so that a new default in the firmware takes effect. */
    private readonly record: Stored<SettingValue | null>
    /** A change from before the record was loaded, which waits, as loading would undo it. */
    private early: SettingValue

    constructor(
        readonly name: string,
        private readonly options: SettingOptions,
        record?: Stored<unknown>,
    ) {
        this.unit = options.unit ?? ""
        this.record =
            (record as Stored<SettingValue>) ?? stored<SettingValue | null>(`=${name}`, { version: 1, initial: null })
    }

    kind(): "number" | "choice" | "switch" {
        return this.options.range ? "number" : this.options.choices ? "choice" : "switch"
    }

    /** The present value. A stored one that this firmware would refuse gives way to the default. */
    value(): T {
        const kept = this.early ?? this.record.value
        return (kept !== null && this.accepts(kept) ? kept : this.options.default) as T
    }

    /** Changes it, and stores it within seconds. Text such as "21.5" or "on" is understood. Gives the reason if it refuses. */
    set(value: T | string): string | undefined {
        const wanted = typeof value === "string" ? this.parse(value) : value
        if (!this.accepts(wanted)) return `${this.name}: must be ${this.describeAllowed()}, not ${value}`
        const refusal = this.change(wanted)
        this.report()
        announceChange()
        return refusal
    }

    protected change(wanted: SettingValue): string | undefined {
        const isWaiting = this.early !== undefined
        this.early = wanted
        if (this.record.isLoaded()) this.keep()
        else if (!isWaiting) keepAfterBoot.start(this)
        return undefined
    }

    /** Moves it on by one step or choice, and from the last to the first. For a button. */
    next(): void {
        const value: SettingValue = this.value()
        const range = this.options.range
        const choices = this.options.choices
        if (range) {
            // Counted from the range's start, and rounded, so that errors do not add up.
            const steps = Math.floor(((value as number) - range[0]) / this.step() + 1.001)
            const stepped = Math.round((range[0] + steps * this.step()) * 1e6) / 1e6
            this.set((value === range[1] ? range[0] : Math.min(stepped, range[1])) as T)
        } else {
            this.set((choices ? choices[(choices.indexOf(value as string) + 1) % choices.length] : !value) as T)
        }
    }

    /** Of a number. @internal */
    step(): number {
        const range = this.options.range
        return this.options.step ?? (range[1] - range[0] < 10 ? 0.1 : 1)
    }

    /** @internal */
    declaration(): SettingOptions {
        return this.options
    }

    /** Waits until the flash holds the latest change. @internal */
    async untilStored(): Promise<void> {
        await keepAfterBoot(this)
        await this.record.save()
    }

    /** False while it is too early. @internal */
    keep(): boolean {
        if (!this.record.isLoaded()) return false
        if (this.early === undefined) return true
        this.record.value = this.early
        this.early = undefined
        this.record.saveChange()
        return true
    }

    /** @internal */
    report(): void {
        const options = this.options
        report("setting", this.name, this.value(), this.unit, options.range ?? null, options.choices ?? null)
    }

    /** @internal */
    accepts(value: unknown): boolean {
        const range = this.options.range
        if (range) return typeof value === "number" && value >= range[0] && value <= range[1]
        return this.options.choices ? this.options.choices.includes(value as string) : typeof value === "boolean"
    }

    /** @internal */
    describeAllowed(): string {
        const range = this.options.range
        if (range) return `a number from ${range[0]} to ${range[1]}`
        return this.options.choices ? `one of ${this.options.choices.join(", ")}` : "on or off"
    }

    private parse(text: string): SettingValue | undefined {
        if (this.options.choices) return text
        if (text === "on" || text === "off") return text === "on"
        try {
            // Stricter than parseFloat, which would take "2,5" for 2.
            return JSON.parse(text) as SettingValue
        } catch {
            return undefined
        }
    }
}

async function keepAfterBoot(changed: Setting<SettingValue>): Promise<void> {
    while (!changed.keep()) await sleep(BOOT_POLL_MS)
}

function reportSettings(): void {
    for (const each of settings) each.report()
}

/** @manifest */
function checkSetting(declared: Setting<SettingValue>): void {
    const name = declared.name
    const { range, choices } = declared.declaration()
    const byDefault = declared.declaration().default
    demand(!allSettings().some(other => other.name === name), name, "two settings have this name")
    demand(!(range && choices), name, "a setting has a range or choices, not both")
    demand(range || typeof byDefault !== "number", name, "a number needs a range")
    demand(choices || typeof byDefault !== "string", name, "a choice needs choices")
    if (range) {
        demand(range[0] < range[1] && range[1] - range[0] < Infinity, name, "the range must rise, and have ends")
        demand(declared.step() > 0, name, "step must be positive")
    }
    for (const choice of (choices ?? []) as string[]) {
        demand(
            choice.length >= 1 && choice.length <= LONGEST_CHOICE,
            name,
            `a choice has 1 to ${LONGEST_CHOICE} letters`,
        )
        demand(choices.indexOf(choice) === choices.lastIndexOf(choice), name, `"${choice}" is among its choices twice`)
    }
    demand(declared.accepts(byDefault), name, `the default must be ${declared.describeAllowed()}`)
}

export function addSetting(created: Setting<SettingValue>): void {
    noteDeclaration(created.name, created.declaration())
    checkSetting(created)
    if (allSettings().push(created) === 1) onSnapshot(reportSettings)
}

/** A number, a choice or a switch that a person can change. Declare it at the top level. */
export function setting<T extends SettingValue>(name: string, options: SettingOptions<T>): Setting<Widened<T>> {
    const created = new Setting<SettingValue>(name, options)
    addSetting(created)
    return created as Setting<Widened<T>>
}
