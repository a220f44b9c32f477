// Never part of a real build. On the desktop VM it supplies the natives that hardware.ts calls, by asking the host
// (sim/trial/simulated-board.ts), and tells the host how the parts are wired.
import * as ds from "@devicescript/core"
import { allActuators, OutputDriver } from "../parts/actuator"
import { allSensors, SensorDriver } from "../parts/sensor"
import { NativePin, Use, watchUses } from "../drivers/hardware"

/** @devsNative GPIO */
declare let GPIO: Record<string, unknown>

const ANSWER_BYTES = 64
/** Places in the buffer of an I2C transfer. The room for the answer follows the request. */
const TRANSFER_ADDRESS_AT = 4
const TRANSFER_STATUS_AT = 5
const TRANSFER_LENGTH_AT = 6
const TRANSFER_REQUEST_AT = 8
const HANGS = 1
const LIGHT_BULB = 0x1cab054c
/** For a program whose top-level code never ends. */
const REPORT_BY_MS = 10_000

let uses: { use: Use; driver: unknown }[] = []

/** `fillRandom` is the one native that hands the host a buffer and waits, as a real transfer does. */
function callHost(buffer: Buffer): void {
    ;(buffer as unknown as { fillRandom(): void }).fillRandom()
}

function ask<Answer>(request: unknown[]): Answer {
    const text = Buffer.from(`~board${JSON.stringify(request)}`)
    const buffer = Buffer.alloc(text.length + ANSWER_BYTES)
    buffer.set(text)
    callHost(buffer)
    return (JSON.parse(buffer.slice(0, buffer.indexOf(0)).toString()) as Answer[])[0]
}

class StandInPin implements NativePin {
    value: number

    constructor(
        readonly label: string,
        readonly gpio: number,
    ) {}

    setMode(mode: ds.GPIOMode): void {
        const value = ask<number | "refused">(["mode", this.gpio, mode])
        if (value === "refused") throw new TypeError("Expecting analog pin")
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
    driver.write = () => {}
}

function reportUse(use: Use, driver: unknown): void {
    const parts: string[] = []
    for (const part of allSensors()) if (part._driver === driver) parts.push(part.name)
    for (const part of allActuators()) if (part._driver === driver) parts.push(part.name)
    const { address, quantity, options } = use
    const pwm = (use.role as unknown as { pwm: number })?.pwm
    const report = { driver: use.driver, parts, gpio: use.pin?.gpio, pwm, address, quantity, options }
    const hasNoModules = ask<boolean>(["use", report])
    if (hasNoModules && use.role && pwm === undefined) standInForModule(driver as SensorDriver & OutputDriver, parts[0])
}

/** Call it when the board's file has run. */
export function reportWiring(): void {
    if (!uses) return
    for (const each of uses) reportUse(each.use, each.driver)
    uses = undefined
    for (const part of allSensors()) {
        const { range, typical } = part._options
        ask(["part", { name: part.name, kind: "sensor", isWired: !!part._driver, range, typical }])
    }
    for (const part of allActuators()) {
        ask(["part", { name: part.name, kind: "actuator", isWired: !!part._driver, hasLevels: part.hasLevels() }])
    }
    ask(["wired"])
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
    natives["_allocRole"] = standInForPwm(ds._allocRole)
    watchUses((driver, use) => uses?.push({ use, driver }))
    reportLate.start()
}

install()
