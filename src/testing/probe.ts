// Imported only by a test build. It stands simulated parts in for hardware, and lets a host inject faults.
import * as ds from "@devicescript/core"
import { allActuators, OutputDriver, Override } from "../parts/actuator"
import { report } from "../parts/report"
import { allSensors, SensorDriver } from "../parts/sensor"
import { demand, toError } from "../kernel/errors"
import { observe, Process } from "../kernel/process"
import { remove } from "../kernel/scheduler"
import { sleep } from "../kernel/wait"
import { Supervisor } from "../otp/supervisor"
import { beforeBoot, firmwareTree, snapshotSafely } from "../firmware/firmware"
import { reportLifecycles, reportParts } from "../firmware/telemetry"

type Command = [id: number, verb: string, name?: string, word?: Override]

const SERIAL_RECEIVED = 0x80
const PANIC_CODE = 911
const BOOT_POLL_MS = 50
const BOOT_POLLS = 40
const COMMANDS_REMEMBERED = 8

const running: Process[] = []
const obeyed: number[] = []
let partCount = 0
let reportedCount = 0

/** Roles bind to services of their class in the order of their names, so the names carry the index. */
function roleName(): string {
    return `w${100 + partCount}`
}

/** The stock handler starts a fiber for each packet of each role, and nothing here subscribes to any. */
function quiet<T extends ds.Role>(role: T): T {
    role._onPacket = undefined
    return role
}

class BusSensor implements SensorDriver {
    constructor(
        private readonly role: ds.DcVoltageMeasurement,
        readonly busIndex: number,
    ) {}

    async read(): Promise<number> {
        return await this.role.reading.read()
    }
}

class BusOutput implements OutputDriver {
    constructor(
        private readonly role: ds.Relay | ds.LightBulb,
        private readonly hasLevels: boolean,
        readonly busIndex: number,
    ) {}

    async write(level: number): Promise<void> {
        if (this.hasLevels) await (this.role as ds.LightBulb).intensity.write(level)
        else await (this.role as ds.Relay).enabled.write(level > 0)
    }
}

function wireParts(): void {
    for (const part of allSensors()) {
        if (part._driver) continue
        part.wire(new BusSensor(quiet(new ds.DcVoltageMeasurement(roleName())), partCount++))
        // A scenario gives true values, which need no calibration.
        if (part._options.calibrate) part._options.calibrate = undefined
    }
    for (const part of allActuators()) {
        if (part._driver) continue
        const levels = part.hasLevels()
        const role = levels ? new ds.LightBulb(roleName()) : new ds.Relay(roleName())
        part.wire(new BusOutput(quiet(role), levels, partCount++))
    }
    const count = allSensors().length + allActuators().length
    if (count > reportedCount) reportParts()
    reportedCount = count
}

/** The firmware's root, or else the first supervisor of a program that builds its own. */
function rootTree(): Supervisor {
    if (firmwareTree()) return firmwareTree()
    for (const process of running) if (process instanceof Supervisor && !process._child) return process
    return undefined
}

function obey(verb: string, name: string, word: Override): void {
    if (verb === "snapshot") {
        snapshotSafely.start(rootTree())
    } else if (verb === "crash") {
        const target = name === "root" ? rootTree() : running.find(process => process._child?.id === name)
        demand(target, name, "not running")
        target._signal(new Error("injected crash"))
    } else if (verb === "override") {
        const output = allActuators().find(part => part.name === name)
        demand(output, name, "no such output")
        output.override(word)
    } else {
        demand(verb === "panic", verb, "unknown command")
    }
}

/** The host sends a command again until it is acknowledged, so a power cut before this has ended loses nothing. */
async function untilStored(name: string): Promise<void> {
    const output = allActuators().find(part => part.name === name)
    for (let polls = 0; output._earlyWord && polls < BOOT_POLLS; polls++) await sleep(BOOT_POLL_MS)
    await output._record.save()
}

async function receive(packet: ds.Packet): Promise<void> {
    if (packet?.serviceCommand !== SERIAL_RECEIVED || !packet.isReport) return
    let id: number = null
    try {
        const command = JSON.parse(packet.payload.toString()) as Command
        id = command[0]
        if (!obeyed.includes(id)) {
            obey(command[1], command[2], command[3])
            if (obeyed.push(id) > COMMANDS_REMEMBERED) obeyed.shift()
        }
        if (command[1] === "override") await untilStored(command[2])
        report("ack", id, null)
        if (command[1] === "panic") ds._panic(PANIC_CODE)
    } catch (thrown) {
        report("ack", id, toError(thrown).message)
    }
}

reportLifecycles()
observe((process, reason) => {
    if (reason) remove(running, process)
    else if (process._child || process instanceof Supervisor) running.push(process)
})
new ds.Serial("w0")._onPacket = receive
beforeBoot(wireParts)
// For a program that builds its own tree: this runs at its first wait.
wireParts.start()
