// What is wrong with a chip's options, or with how its pins and its probes are shared out.
import { about, type Finding, list } from "./finding"
import { addressProblem } from "./one-wire-address"
import { byChip, type Connection, isExpanderOutput, nameOf, partsOn, type Wiring } from "./wiring"

/** JSON has turned NaN and Infinity into null. */
const POSITIVE_OPTIONS = ["heightCm", "pulsesPerLitre", "beta", "ohms", "resistorOhms", "referenceOhms"]
/** A MAX31865's reference resistor, over its probe at 0 °C. Modules have 4 or 4.3. */
const REFERENCE_RATIO = { least: 1.5, most: 10 }
const CHANNELS: Record<string, number> = { ADS1115: 4, PCF8574: 8, TCA9554: 8 }

function* optionFaults(connection: Connection): Generator<Finding> {
    const { options, driver, model, channel, address } = connection
    for (const key of POSITIVE_OPTIONS) {
        if (options[key] !== undefined && !((options[key] as number) > 0))
            yield about(connection, `${key} must be above 0`)
    }
    const ratio = options.ratio as number
    if (driver === "MAX31865" && !(ratio >= REFERENCE_RATIO.least && ratio <= REFERENCE_RATIO.most)) {
        yield about(
            connection,
            "referenceOhms does not suit ohms; a PT100 has 100 and about 430, a PT1000 ten times as much",
        )
    }
    if (model in CHANNELS && !(Number.isInteger(channel) && channel! >= 0 && channel! < CHANNELS[model])) {
        yield about(connection, `the ${model} has the pins 0 to ${CHANNELS[model] - 1}`)
    }
    if (["PCF8574", "TCA9554"].includes(model) && ![0x20, 0x38].includes(address! & ~7)) {
        yield about(connection, `a ${model}'s address is 0x20 to 0x27, and a ${model}A's 0x38 to 0x3f`)
    }
    const problem = driver === "DS18B20" && options.address !== undefined && addressProblem(String(options.address))
    if (problem) yield about(connection, problem)
}

/** Several inputs may read one pin; an output shares its pin with nothing. */
function* expanderFaults(onChip: Connection[]): Generator<Finding> {
    for (const channel of new Set(onChip.filter(isExpanderOutput).map(each => each.channel))) {
        const here = onChip.filter(each => each.channel === channel)
        const users = here.flatMap(each => (each.part ? partsOn(each) : [nameOf(each)]))
        if (users.length > 1)
            yield about(
                here.at(-1)!,
                `pin ${channel} of the ${here[0].model} is used by ${list(users)}; give each its own`,
            )
    }
}

function probesOn(line: Connection[]): Connection[] {
    return line.filter(({ driver }) => driver === "DS18B20")
}

/** Probes that are all asked at once garble each other. */
function withoutAddress(line: Connection[]): Connection[] {
    const probes = probesOn(line)
    return probes.length > 1 ? probes.filter(({ options }) => options.address === undefined) : []
}

function isListed(line: Connection[]): boolean {
    return line.some(({ driver }) => driver === "listAddresses")
}

function* lineFaults(line: Connection[]): Generator<Finding> {
    for (const probe of isListed(line) ? [] : withoutAddress(line)) {
        yield about(probe, "it shares its wire, so it needs an address; listAddresses(wire) logs them")
    }
    const owners = new Map<string, Connection>()
    for (const probe of probesOn(line).filter(({ options }) => options.address !== undefined)) {
        const address = String(probe.options.address).toLowerCase()
        if (owners.has(address)) yield about(probe, `${nameOf(owners.get(address)!)} has this address too`)
        else owners.set(address, probe)
    }
}

export function* chipFaults({ connections }: Wiring): Generator<Finding> {
    for (const connection of connections) yield* optionFaults(connection)
    for (const onChip of byChip(connections, ({ chipId }) => chipId !== undefined)) {
        yield* expanderFaults(onChip)
        yield* lineFaults(onChip)
    }
}

export function* chipWarnings({ connections }: Wiring): Generator<Finding> {
    for (const line of byChip(connections, ({ chipId }) => chipId !== undefined).filter(isListed)) {
        for (const probe of withoutAddress(line)) {
            yield about(probe, "it reads nothing until it has one of the addresses that weensy monitor shows")
        }
    }
}
