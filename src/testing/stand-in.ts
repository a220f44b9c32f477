// Never part of a real build. On the desktop VM it supplies the natives that hardware.ts calls, by asking the host
// (sim/trial/simulated-board.ts), and tells the host how the parts are wired.
import * as ds from "@devicescript/core"
import { allActuators, OutputDriver } from "../parts/actuator"
import { allSensors, SensorDriver } from "../parts/sensor"
import { Chip } from "../drivers/chip"
import { NativePin } from "../drivers/hardware"
import { Use, watchUses } from "../drivers/use"
import { useBroker } from "../net/broker"
import { useSetting } from "../net/settings"
import { ask, callHost } from "./host"

/** @devsNative GPIO */
declare let GPIO: Record<string, unknown>

/** Places in the buffer of an I2C transfer. The room for the answer follows the request. */
const TRANSFER_ADDRESS_AT = 4
const TRANSFER_STATUS_AT = 5
const TRANSFER_LENGTH_AT = 6
const TRANSFER_REQUEST_AT = 8
const HANGS = 1
/** Places in the buffer of a change of a pin's mode, and of an SPI transfer. */
const PIN_GPIO_AT = 4
const PIN_MODE_AT = 5
const PIN_VALUE_AT = 8
const PIN_REFUSED = -1
const SPI_BYTES_AT = 4
const LIGHT_BULB = 0x1cab054c
/** For a program whose top-level code never ends. */
const REPORT_BY_MS = 10_000

let uses: { use: Use; driver: unknown }[]
let spiHz: number

class StandInPin implements NativePin {
    value: number
    /** Not declared in the constructor, or the stock compiler would keep every function of this name. */
    readonly gpio: number

    constructor(
        readonly label: string,
        gpio: number,
    ) {
        this.gpio = gpio
    }

    setMode(mode: ds.GPIOMode): void {
        // Not text, which is slow for a button that is read 50 times a second.
        const call = Buffer.from(hex`7e70696e 00000000 0000000000000000`) // "~pin"
        call[PIN_GPIO_AT] = this.gpio
        call[PIN_MODE_AT] = mode
        callHost(call)
        const value = call.getAt(PIN_VALUE_AT, "f64")
        if (value === PIN_REFUSED) throw new TypeError("Expecting analog pin")
        this.value = value
    }
}

/** Raw bytes, as text would take 700 bytes of the heap that is being measured, where a board's transfer takes none. */
async function transact(address: number, request: Buffer, answer: Buffer): Promise<number> {
    const answerAt = TRANSFER_REQUEST_AT + (request?.length ?? 0)
    const call = Buffer.alloc(answerAt + (answer?.length ?? 0))
    call.set(hex`7e693263`) // "~i2c"
    call[TRANSFER_ADDRESS_AT] = address
    call.setAt(TRANSFER_LENGTH_AT, "u16", answerAt - TRANSFER_REQUEST_AT)
    if (request) call.set(request, TRANSFER_REQUEST_AT)
    callHost(call)
    const status = call.getAt(TRANSFER_STATUS_AT, "i8")
    if (status === HANGS) await ds.suspend()
    if (status === 0 && answer) answer.blitAt(0, call, answerAt, answer.length)
    return status
}

function configureSpi(miso: number, mosi: number, sck: number, mode: number, hz: number): void {
    spiHz = hz
    ask(["spi", [miso, mosi, sck], mode, hz])
}

async function exchangeSpi(sent: Buffer, received: Buffer): Promise<void> {
    exchangeWithHost(sent, received)
    await ds.sleep(Math.ceil((8000 * sent.length) / spiHz))
}

/** Apart from the wait, so that its copy is garbage by then. */
function exchangeWithHost(sent: Buffer, received: Buffer): void {
    const call = hex`7e737069`.concat(sent) // "~spi"
    callHost(call)
    if (received) received.blitAt(0, call, SPI_BYTES_AT, received.length)
}

/** The compiler names the role of one of the runtime's own services `name[int:index]`. */
function standInForPwm(allocate: typeof ds._allocRole): typeof ds._allocRole {
    return (serviceClass, name) => {
        const at = name?.indexOf("[int:")
        if (serviceClass !== LIGHT_BULB || !(at >= 0)) return allocate(serviceClass, name)
        const pwm = parseInt(name.slice(at + 5, -1))
        return { pwm, intensity: { write: (duty: number) => ask<number>(["duty", pwm, duty]) } } as unknown as ds.Role
    }
}

function standInForModule(driver: SensorDriver & OutputDriver, part: string): void {
    driver.read = () => ask<number>(["jacdac", part])
    driver.write = level => ask<void>(["module", part, level])
}

function describeChip(chip: Chip): object {
    const { model, address, port } = chip
    const gpios = port && { miso: port.miso?.gpio, mosi: port.mosi?.gpio, sck: port.sck?.gpio, cs: port.cs?.gpio }
    return { chipId: uses.findIndex(each => each.use.chip === chip), model, address, port: gpios }
}

function reportUse(use: Use, driver: unknown): void {
    const parts: string[] = use.name ? [use.name] : []
    for (const part of allSensors()) if (part.driver() === driver) parts.push(part.name)
    for (const part of allActuators()) if (part.driver() === driver) parts.push(part.name)
    const { quantity, channel, options } = use
    const pwm = (use.role as unknown as { pwm: number })?.pwm
    const report = { driver: use.driver, parts, gpio: use.pin?.gpio, pwm, quantity, channel, options }
    const hasNoModules = ask<boolean>(["use", use.chip ? Object.assign(report, describeChip(use.chip)) : report])
    if (hasNoModules && use.role && pwm === undefined) standInForModule(driver as SensorDriver & OutputDriver, parts[0])
}

/** Call it when the board's file has run. */
export function reportWiring(): void {
    if (!uses) return
    for (const each of uses) reportUse(each.use, each.driver)
    uses = undefined
    for (const part of allSensors()) {
        if (part.isDerived()) continue
        const { range, typical, unit, timeoutMs, calibrate } = part.declaration()
        const isWired = !!part.driver()
        ask([
            "part",
            { name: part.name, kind: "sensor", isWired, range, typical, unit, timeoutMs, isCalibrated: !!calibrate },
        ])
    }
    for (const part of allActuators()) {
        ask(["part", { name: part.name, kind: "actuator", isWired: !!part.driver(), hasLevels: part.hasLevels() }])
    }
    ask(["wired"])
}

/** So that the heap is measured with the service at work. */
export function standInForAddress(key: string): void {
    useSetting(key, "https://server.example/a-topic-as-long-as-a-real-one")
}

async function reportLate(): Promise<void> {
    await ds.sleep(REPORT_BY_MS)
    reportWiring()
}

function install(): void {
    let pin: [string, number]
    for (let index = 0; (pin = ask(["pin", index])); index++) GPIO[pin[0]] = new StandInPin(pin[0], pin[1])
    const natives = ds as unknown as Record<string, unknown>
    natives["_i2cTransaction"] = transact
    natives["spiConfigure"] = configureSpi
    natives["spiXfer"] = exchangeSpi
    natives["_allocRole"] = standInForPwm(ds._allocRole)
    uses = []
    watchUses((driver, use) => uses?.push({ use, driver }))
    useBroker({ host: "broker", port: 1883 })
    reportLate.start()
}

install()
