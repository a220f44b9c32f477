// What a host may ask of a test build: the steps of a scenario, and questions about the firmware.
import { allButtons } from "../drivers/button"
import { firmwareTree, snapshotSafely } from "../firmware/firmware"
import { demand } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { Supervisor } from "../otp/supervisor"
import { Actuator, allActuators, Override } from "../parts/actuator"
import { allCovers } from "../parts/cover"
import { assumeOpenLoop } from "../parts/open-loop"
import { allSensors } from "../parts/sensor"
import { allSettings } from "../parts/setting"
import { allNeeds } from "../psi/mind"
import { reportDeclarations, reportTruth } from "./describe"
import { hearTime } from "./simulated-clock"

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

function outputNamed(name: string): Actuator {
    return allCovers().find(cover => cover.name === name) ?? named(allActuators(), name)
}

function refuseIf(refusal: string | undefined): void {
    if (refusal) throw new RangeError(refusal)
}

function crash(name: string): void {
    const target = name === "root" ? rootTree() : running.find(process => process.childId() === name)
    demand(target, name, "not running")
    target.askToEnd(new Error("injected crash"))
}

/** Takes the sensors' places in the order of their declaration, as their names may not fit in a frame. */
function openLoops(places: number[]): void {
    const sensors = allSensors()
    assumeOpenLoop(places.length === sensors.length ? undefined : places.map(place => sensors[place]))
}

/** Throws the reason if it cannot. */
export function obey(command: Command): void {
    const verb = command[1]
    const name = command[2]
    // JSON has no undefined.
    const value = command[3] ?? undefined
    const otherValue = (command[4] ?? undefined) as number
    if (verb === "snapshot") snapshotSafely.start(rootTree())
    else if (verb === "describe") reportDeclarations()
    else if (verb === "truth") reportTruth(value as number[])
    else if (verb === "openLoop") openLoops(value as number[])
    else if (verb === "time") hearTime(value as number, otherValue)
    else if (verb === "contact") allSensors()[value as number].readSoon()
    else if (verb === "crash") crash(name)
    else if (verb === "override") outputNamed(name).override(value as Override, otherValue)
    else if (verb === "release") outputNamed(name).release()
    else if (verb === "setting") refuseIf(named(allSettings(), name).set(value as string))
    else if (verb === "press") named(allButtons(), name).press(value === "long")
    else if (verb === "band") refuseIf(named(allNeeds(), name).setBand(value as number, otherValue))
    else if (verb === "target") refuseIf(named(allNeeds(), name).setTarget(value as number))
    else if (verb === "mode") refuseIf(named(allNeeds(), name).setMode(value as "off" | "auto"))
    else demand(verb === "panic", verb, "unknown command")
}

/** The host sends a command again until it is acknowledged, so a power cut before this has ended loses nothing. */
export async function untilStored(command: Command): Promise<void> {
    const verb = command[1]
    if (verb === "override" || verb === "release") await outputNamed(command[2]).untilStored()
    if (verb === "setting") await named(allSettings(), command[2]).untilStored()
}
