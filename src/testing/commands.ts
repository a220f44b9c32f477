// What a host may ask of a test build: the steps of a scenario, and questions about the firmware.
import { firmwareTree, snapshotSafely } from "../firmware/firmware"
import { demand } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { Supervisor } from "../otp/supervisor"
import { allActuators, Override } from "../parts/actuator"
import { report } from "../parts/report"
import { allNeeds } from "../psi/mind"

export type Command = [id: number | null, verb: string, name: string, value: unknown, otherValue: unknown]

let running: Process[] = []

export function watchProcesses(): void {
    observe((process, reason) => {
        if (reason) running = running.filter(other => other !== process)
        else if (process.childId() || process instanceof Supervisor) running.push(process)
    })
}

/** The firmware's root, or else the first supervisor of a program that builds its own. */
function rootTree(): Supervisor {
    return (
        firmwareTree() ?? (running.find(process => process instanceof Supervisor && !process.childId()) as Supervisor)
    )
}

function named<T extends { name: string }>(all: T[], name: string): T {
    const found = all.find(each => each.name === name)
    demand(found, name, "not declared")
    return found
}

function refuseIf(refusal: string | undefined): void {
    if (refusal) throw new RangeError(refusal)
}

function crash(name: string): void {
    const target = name === "root" ? rootTree() : running.find(process => process.childId() === name)
    demand(target, name, "not running")
    target.askToEnd(new Error("injected crash"))
}

/** The declarations that the simulator must know, and that a board never reports. */
function describe(): void {
    for (const need of allNeeds()) {
        if (need.unit !== need.sensor?.unit) continue
        report("critical", need.sensor.name, need.criticalLow ?? null, need.criticalHigh ?? null)
    }
}

/** Throws the reason if it cannot. */
export function obey(command: Command): void {
    const verb = command[1]
    const name = command[2]
    // JSON has no undefined.
    const value = command[3] ?? undefined
    const otherValue = (command[4] ?? undefined) as number
    if (verb === "snapshot") snapshotSafely.start(rootTree())
    else if (verb === "describe") describe()
    else if (verb === "crash") crash(name)
    else if (verb === "override") named(allActuators(), name).override(value as Override)
    else if (verb === "band") refuseIf(named(allNeeds(), name).setBand(value as number, otherValue))
    else demand(verb === "panic", verb, "unknown command")
}
