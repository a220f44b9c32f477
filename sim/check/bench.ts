// A simulated board with its parts on the bench beside it, wired with mistakes, and hands to do what the check asks.
import { romWithSerial } from "../../tools/boards/one-wire-address"
import type { Connection, Wiring } from "../../tools/boards/wiring"
import { I2C_CHIPS } from "../../tools/check/buses"
import { type Input, inputsOf } from "../../tools/check/inputs"
import { connectionOf, type Hands } from "../../tools/check/walk"
import type { Program } from "../../tools/compile/program"
import { Bme280, Ds18b20, Pcf8574, Tca9554 } from "../chips"
import { Vm } from "../targets/vm/vm"
import { Rig } from "../trial/rig"
import { SimulatedBoard } from "../trial/simulated-board"
import { CheckLink } from "./link"
import type { Mistake, MistakeKind } from "./mistakes"

const TICK_MS = 10
/** A hand takes this long to move a reading by twice what the check waits for. */
const HANDLING_MS = 1500
const OTHER_PROBE_SERIAL = 0xfeed

export class Bench implements Hands {
    readonly link: CheckLink
    readonly hardware: SimulatedBoard
    readonly vm: Vm

    private readonly rig: Rig
    private readonly inputs: Input[]
    private readonly timer: NodeJS.Timeout
    /** For the Jacdac modules, which have no chip here. */
    private readonly readings = new Map<string, number>()
    private readonly clicked = new Set<string>()
    private relays = new Map<string, boolean>()
    private held?: { input: Input; sinceMs: number }

    /** It runs the check's program, as `desktopImage` gives it, on the wall clock until it is closed. */
    constructor(
        private readonly wiring: Wiring,
        { bytecode }: Program,
        private readonly mistakes: Mistake[],
    ) {
        const nowMs = (): number => this.vm?.nowMs ?? 0
        this.inputs = inputsOf(wiring)
        this.hardware = new SimulatedBoard(wiring.board, nowMs)
        this.hardware.jacdacReading = part => this.readings.get(part) ?? 0
        this.rig = new Rig(wiring, nowMs, (gpio, level) => this.drivePin(gpio, level))
        this.hardware.chips.push(...this.rig.chips)
        for (const mistake of mistakes) this.spoilChip(mistake, nowMs)
        for (const { name } of this.inputs) this.letGo(name)
        this.vm = new Vm({
            bytecode,
            onHostCall: this.hardware.onHostCall,
            onFrame: frame => this.link?.takeFrame(frame),
            onLog: line => this.link?.board.takeLine(line),
        })
        this.link = new CheckLink(wiring, frame => this.vm.receiveFrame(frame))
        this.timer = setInterval(() => this.tick(), TICK_MS)
    }

    close(): void {
        clearInterval(this.timer)
        this.link.close()
    }

    take(part: string): void {
        this.held = { input: this.inputs.find(({ name }) => name === part)!, sinceMs: this.vm.nowMs }
    }

    letGo(part: string): void {
        this.held = undefined
        this.dip(part, restingValue(this.inputs.find(({ name }) => name === part)!))
    }

    dip(part: string, value: number): void {
        const wired = this.otherOf("swapped", part)
        const read = this.has("backwards", part) ? 1 - value : value
        this.readings.set(wired, read)
        this.rig.set(wired, read)
    }

    listenToRelays(): void {
        this.clicked.clear()
    }

    lookAtRelays(): string {
        const states = [...this.relays].map(
            ([name, isOn]) =>
                `the relay for ${name} ${this.clicked.has(name) ? "has clicked, and " : ""}is ${isOn ? "on" : "off"}`,
        )
        return ["On the simulated bench:", ...states].join("\n")
    }

    private tick(): void {
        const { vm, held } = this
        if (held)
            this.dip(held.input.name, handledValue(held.input, Math.min(1, (vm.nowMs - held.sinceMs) / HANDLING_MS)))
        vm.runUntil(vm.nowMs + TICK_MS)
        const before = this.relays
        const outputs = this.wiring.parts.filter(({ kind }) => kind === "actuator")
        this.relays = new Map(outputs.map(({ name }) => [name, this.isRelayOn(name)]))
        for (const [name, isOn] of this.relays) if (before.get(name) !== isOn) this.clicked.add(name)
    }

    private has(kind: MistakeKind, part?: string): boolean {
        return this.mistakes.some(each => each.kind === kind && each.parts[0] === part)
    }

    /** The part that this one is exchanged with, or else itself. */
    private otherOf(kind: MistakeKind, part: string): string {
        const pair = this.mistakes.find(each => each.kind === kind && each.parts.includes(part))
        return pair?.parts.find(other => other !== part) ?? part
    }

    private isRelayOn(name: string): boolean {
        const connection = connectionOf(this.wiring, this.otherOf("crossed", name))
        const isCommanded = connection && this.isCommanded(connection)
        return isCommanded !== undefined && !this.has("dead-relay", name) && isCommanded !== this.has("polarity", name)
    }

    /** Undefined while nothing drives it, and for a driver whose hardware is not simulated. */
    private isCommanded({ pin, activeLow, service, channel, part }: Connection): boolean | undefined {
        const chip = this.rig.chipOf(part!)
        if (chip instanceof Tca9554 && !activeLow) return chip.drivesHigh(channel!)
        if (chip instanceof Pcf8574 || chip instanceof Tca9554) return chip.pullsLow(channel!)
        if (service) {
            const dimmers = this.wiring.settings.services!.filter(each => each.service === service.service)
            return this.hardware.duties[dimmers.indexOf(service)] > 0
        }
        const level = pin && this.hardware.output(pin.gpio)
        return level === undefined ? undefined : level === (activeLow ? 0 : 1)
    }

    private drivePin(gpio: number, level: number): void {
        const { part } = this.wiring.connections.find(({ pin }) => pin?.gpio === gpio)!
        if (this.has("missing", part)) return
        this.hardware.inputs.set(gpio, this.has("calibration", part) ? 0.1 + 0.7 * level : level)
    }

    private spoilChip({ kind, parts: [part] }: Mistake, nowMs: () => number): void {
        const isFree = (address: number): boolean => !this.wiring.connections.some(each => each.address === address)
        const chip = this.rig.chipOf(part)
        if (kind === "unexpected") this.hardware.chips.push(new Bme280(nowMs, I2C_CHIPS.BME280.addresses.find(isFree)))
        if (kind === "missing" && chip) chip.fault = "absent"
        if (kind !== "address") return
        if (chip instanceof Ds18b20) Object.assign(chip, { rom: romWithSerial(OTHER_PROBE_SERIAL) })
        else Object.assign(chip!, { address: I2C_CHIPS[connectionOf(this.wiring, part)!.model].addresses.find(isFree) })
    }
}

function restingValue({ kind, sensor }: Input): number {
    const [lowest, highest] = sensor?.range ?? [0, 0]
    return kind === "contact" ? 0 : (sensor?.typical ?? (lowest + highest) / 2)
}

/** `share` is how far the hand has got, from 0 to 1. It moves the reading toward the further end of its range. */
function handledValue(input: Input, share: number): number {
    if (input.kind === "contact") return share < 0.5 ? 0 : 1
    const resting = restingValue(input)
    const [lowest, highest] = input.sensor!.range ?? [-Infinity, Infinity]
    const end = input.kind === "temperature" || highest - resting >= resting - lowest ? highest : lowest
    return resting + share * (input.kind === "analog" ? end - resting : Math.sign(end - resting) * 2 * input.step)
}
