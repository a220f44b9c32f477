// Which chips answer on I2C and which probes on each 1-Wire line, against those that the wiring names.
import { list } from "../boards/finding"
import { placeOf } from "../boards/tables"
import { byChip, type Connection, partsOn, type Wiring } from "../boards/wiring"
import { orFault, PartFault } from "./checked-board"
import type { Walk } from "./walk"

interface KnownChip {
    /** Those that it can be given. */
    addresses: number[]
    /** For one that answers no read before it is told something: a harmless command, in hex. */
    greeting?: string
    /** Its driver's function, where that is not its name. */
    call?: string
}

const from = (first: number, count: number): number[] => Array.from({ length: count }, (_, index) => first + index)

const EXPANDERS = [...from(0x20, 8), ...from(0x38, 8)]

export const I2C_CHIPS: Record<string, KnownChip> = {
    ADS1115: { addresses: from(0x48, 4) },
    AHT20: { addresses: [0x38] },
    BH1750: { addresses: [0x23, 0x5c] },
    BME280: { addresses: [0x76, 0x77] },
    DS1307: { addresses: [0x68] },
    DS2482: { addresses: from(0x18, 4) },
    DS3231: { addresses: [0x68] },
    PCF85063: { addresses: [0x51] },
    PCF8574: { addresses: EXPANDERS },
    SCD4x: { addresses: [0x62], greeting: "e4b8" },
    SHT3x: { addresses: [0x44, 0x45], greeting: "30a2" },
    SHT4x: { addresses: from(0x44, 3), greeting: "94" },
    SSD1306: { addresses: [0x3c, 0x3d], greeting: "00a4", call: "statusScreen" },
    TCA9554: { addresses: EXPANDERS },
    VEML7700: { addresses: [0x10], greeting: "000100" },
}
/** Most DS3231 and DS1307 boards also have a memory chip. */
const CLOCK_MEMORY = from(0x50, 8)
/** More than this many answers are those of a data line that is held low. */
const MOST_CHIPS = 32

const hex = (address: number): string => `0x${address.toString(16).padStart(2, "0")}`

async function scan({ board, wiring }: Walk): Promise<number[]> {
    const found = await board.scan()
    for (const [model, { addresses, greeting }] of Object.entries(I2C_CHIPS)) {
        // A screen's addresses are an expander's too, whose relays a write would switch.
        const mayGreet = model !== "SSD1306" || wiring.connections.some(each => each.model === model)
        for (const address of greeting && mayGreet ? addresses : [])
            if (!found.includes(address) && (await board.takes(address, greeting!))) found.push(address)
    }
    return found
}

/** `strangers` are the addresses that answer and that the wiring does not name. One is taken out if it is this chip's. */
function noteMissing({ results, wiring }: Walk, onChip: Connection[], strangers: Set<number>): void {
    const { model, address } = onChip[0]
    const { addresses = [], call = model.toLowerCase() } = I2C_CHIPS[model] ?? {}
    const subject = `${model} at ${hex(address!)}`
    const clues = { text: `${call}(`, connection: onChip[0] }
    const actual = addresses.find(other => strangers.has(other))
    results.ruleOut(onChip.flatMap(partsOn))
    if (actual !== undefined) {
        strangers.delete(actual)
        results.fail(
            subject,
            `it answers at ${hex(actual)}`,
            clues,
            `give ${call}() the option address: ${hex(actual)}`,
        )
    } else if (model === "SSD1306") results.skip(subject, "there is no screen, which the firmware can do without")
    else {
        const wires = `that its SDA goes to ${wiring.i2c?.sda?.label}, and its SCL to ${wiring.i2c?.scl?.label}`
        results.fail(subject, "it does not answer", clues, `check its 3.3 V and its ground, and ${wires}`)
    }
}

async function checkI2c(walk: Walk): Promise<void> {
    const { wiring, results, person } = walk
    const onBus = wiring.connections.filter(({ address }) => address !== undefined)
    const addresses = new Set(onBus.map(({ address }) => address!))
    const found = await orFault(scan(walk))
    if (found instanceof PartFault || found.length > MOST_CHIPS) {
        results.ruleOut(onBus.flatMap(partsOn))
        const change = "look for a short on SDA and SCL, and unplug the chips one at a time"
        return results.fail("I2C", "the bus is stuck", { text: "pinSDA" }, change)
    }
    const hasClock = onBus.some(({ model }) => model === "DS3231" || model === "DS1307")
    const strangers = new Set(found.filter(each => !addresses.has(each) && !(hasClock && CLOCK_MEMORY.includes(each))))
    for (const address of addresses) {
        const onChip = onBus.filter(each => each.address === address)
        if (found.includes(address)) results.pass(`${onChip[0].model} at ${hex(address)}`, "it answers")
        else noteMissing(walk, onChip, strangers)
    }
    for (const address of strangers) {
        const models = Object.keys(I2C_CHIPS).filter(model => I2C_CHIPS[model].addresses.includes(address))
        const guess = models.length > 0 ? ` (the address of ${list(models)})` : ""
        results.skip(`I2C ${hex(address)}`, `an unexpected chip answers here${guess}; the wiring does not name it`)
    }
    if (found.length === 0 && addresses.size > 0)
        person.tell("Nothing at all answers on I2C. SDA and SCL may be swapped.")
}

async function checkLine({ board, results }: Walk, probes: Connection[]): Promise<void> {
    const [first] = probes
    const found = await orFault(board.probesBeside(first.part!))
    const cluesOf = (probe: Connection): { part?: string; connection: Connection } => ({
        part: probe.part,
        connection: probe,
    })
    if (found instanceof PartFault) {
        results.ruleOut(probes.flatMap(partsOn))
        const change = `check the wires and the resistors that "weensy build --wiring" lists for ${placeOf(first)}`
        return results.fail(list(probes.map(({ part }) => part!)), found.message, cluesOf(first), change)
    }
    const addressOf = ({ options }: Connection): string | undefined => options.address?.toString().toLowerCase()
    const strangers = found.filter(address => !probes.map(addressOf).includes(address))
    const choice = strangers.map(address => `address: "${address}"`).join(" or ")
    for (const probe of probes) {
        const [part, address] = [probe.part!, addressOf(probe)]
        if (address ? found.includes(address) : found.length === 1)
            results.pass(part, `its DS18B20 answers, as ${address ?? found[0]}`)
        else if (!address)
            results.fail(part, `${found.length} probes share its wire`, cluesOf(probe), `give ds18b20() ${choice}`)
        else {
            const change = choice ? `change it to ${choice}` : "check this probe's three wires"
            results.fail(part, `no probe has the address ${address}`, { ...cluesOf(probe), text: address }, change)
        }
    }
    if (probes.some(({ part }) => results.isFaulty(part!)) || !addressOf(first)) return
    for (const address of strangers)
        results.skip(`DS18B20 ${address}`, "an unexpected probe; the wiring does not name it")
}

/** Some boards have a bus of their own, whether or not the wiring file wants one. */
export function usesI2c({ settings, connections }: Wiring): boolean {
    return !!settings.i2c || connections.some(({ address }) => address !== undefined)
}

export async function checkBuses(walk: Walk): Promise<void> {
    const { wiring, results, person } = walk
    if (usesI2c(wiring)) {
        person.tell("Scanning I2C.")
        await checkI2c(walk)
    }
    for (const probes of byChip(wiring.connections, ({ driver, part }) => driver === "DS18B20" && part)) {
        if (results.isFaulty(probes[0].part!)) continue
        person.tell(`Scanning 1-Wire on ${placeOf(probes[0])}.`)
        await checkLine(walk, probes)
    }
}
