// Simulated pins, buses and chips under a board's own image, fed by a scenario.
import { type Connection, partsOn, rawReading, type Wiring } from "../../tools/boards/wiring"
import type { Clock } from "../chips"
import type { TargetHost, WallClock } from "../targets/target"
import { putAnswer, requestIn } from "./host-call"
import { isOnHardware, isPinOutput, LiveParts, partsBeside } from "./live-parts"
import { SimulatedBoard } from "./simulated-board"

type Request =
    | ["isUnseen", output: string]
    | ["rawSpan", sensor: string]
    | ["calibration", sensor: string, raw: number, value: number | null]
    | ["wallStart"]
    | ["zone", offsetSeconds: number]

/** What a driver can give, where that is not in the sensor's own unit. */
const RAW_SPANS: Record<string, [number, number]> = { analogIn: [0, 1], ADS1115: [0, 4] }

function isSimulated(connection: Connection): boolean {
    return isOnHardware(connection) || connection.driver.startsWith("jacdac")
}

/** The parts that have a driver of the user's own. */
export function unsimulatedParts(wiring: Wiring): Wiring["parts"] {
    return partsBeside(wiring, wiring.connections.filter(isSimulated))
}

export class WiredBoard {
    private readonly parts: LiveParts
    /** By sensor, pairs of a raw reading and what the firmware's `calibrate` makes of it. */
    private readonly calibrations = new Map<string, [number, number][]>()
    private board!: SimulatedBoard
    private zoneSeconds = 0

    constructor(
        private readonly wiring: Wiring,
        private readonly host: TargetHost,
        private readonly nowMs: Clock,
        private readonly clock?: WallClock,
    ) {
        const ends = { readSensor: (name: string) => this.rawOf(name), driveOutput: host.driveOutput.bind(host) }
        this.parts = new LiveParts(wiring, ends, nowMs, (gpio, level) => this.board.inputs.set(gpio, level))
    }

    /** Milliseconds since 1970, as clock chips and servers have it; undefined while the scenario has lost the time. */
    utcMs(): number | undefined {
        return this.clock?.utcMs(this.nowMs(), this.zoneSeconds)
    }

    /** For each powered life. Gives what answers the program's calls. */
    powerUp(): (bytes: Uint8Array) => boolean {
        const { parts, host } = this
        if (this.board) for (const chip of parts.chips) chip.powerCycle()
        const board = (this.board = new SimulatedBoard(this.wiring.board, this.nowMs))
        const outputs = this.wiring.connections.filter(isPinOutput)
        board.chips.push(...parts.chips)
        parts.releaseButtons()
        board.jacdacReading = part => this.rawOf(part) ?? NaN
        board.onModuleOutput = (part, level) => host.driveOutput(part, level)
        board.onOutput = () => outputs.forEach(output => this.report(output))
        board.onPinRead = gpio => parts.sense(({ pin }) => pin?.gpio === gpio)
        board.onExchange = gpios => parts.sense(({ port }) => port?.miso !== undefined && gpios.has(port.miso.gpio))
        board.onTransfer = address => {
            parts.sense(connection => connection.address === address)
            this.setClockChips()
        }
        return bytes => this.onHostCall(bytes) || board.onHostCall(bytes)
    }

    private rawOf(sensor: string): number | undefined {
        const value = this.host.readSensor(sensor)
        const calibration = this.calibrations.get(sensor)
        return calibration && Number.isFinite(value) ? rawReading({ calibration }, value!) : value
    }

    private report(output: Connection): void {
        const { pin, activeLow, service } = output
        const pwms = this.wiring.settings.services?.filter(each => each.service === service?.service)
        const pinLevel = this.board.output(pin!.gpio)
        const isOn = pinLevel !== undefined && (pinLevel === 0) === activeLow
        const level = service ? (this.board.duties[pwms!.indexOf(service)] ?? 0) : Number(isOn)
        for (const part of partsOn(output)) this.host.driveOutput(part, level)
    }

    private setClockChips(): void {
        for (const chip of this.parts.chips) {
            if (!("utcMs" in chip)) continue
            const utcMs = this.utcMs()
            Object.assign(chip, utcMs === undefined ? { fault: "absent" } : { fault: undefined, utcMs })
        }
    }

    private onHostCall(bytes: Uint8Array): boolean {
        const request = requestIn(bytes) as Request | undefined
        const answer = request && this.answer(request)
        if (answer !== undefined) putAnswer(bytes, answer)
        return answer !== undefined
    }

    private answer(request: Request): unknown {
        switch (request[0]) {
            case "isUnseen":
                return unsimulatedParts(this.wiring).some(({ name }) => name === request[1])
            case "rawSpan":
                this.calibrations.set(request[1], [])
                return this.rawSpan(request[1])
            case "calibration":
                return request[3] !== null && this.calibrations.get(request[1])!.push([request[2], request[3]])
            case "wallStart":
                return this.clock?.wallStartSeconds() ?? null
            case "zone":
                return (this.zoneSeconds = request[1])
        }
    }

    private rawSpan(sensor: string): [number, number] {
        const connection = this.wiring.connections.find(each => partsOn(each).includes(sensor))
        const values = connection?.calibration?.map(([, value]) => value)
        if (values) return [Math.min(...values), Math.max(...values)]
        return RAW_SPANS[connection?.driver ?? ""] ?? this.wiring.parts.find(({ name }) => name === sensor)!.range!
    }
}
