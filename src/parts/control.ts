// A machine's own switch or choice. As a setting, it can be changed wherever settings can.
import type { Stored } from "../store/stored"
import { addSetting, Setting, SettingOptions, SettingValue } from "./setting"

export interface Controlled {
    /** The choice that tells what it does now. */
    controlWord(): SettingValue
    /** Gives the reason if it refuses. */
    obey(word: SettingValue): string | undefined
}

/** @devsWhenUsed */
class Control extends Setting<SettingValue> {
    machine: Controlled

    override value(): SettingValue {
        return this.machine.controlWord()
    }

    protected override change(wanted: SettingValue): string | undefined {
        return this.machine.obey(wanted)
    }
}

/** `record` is where the machine keeps what it is told. */
export function addControl(name: string, options: SettingOptions, machine: Controlled, record: Stored<unknown>): void {
    const control = new Control(name, options, record)
    control.machine = machine
    addSetting(control)
}
