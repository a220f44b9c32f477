// A world without code: things that hold heat, water or moisture, and what moves those between them.
import { z } from "zod"
import { duration, oneOf, positiveDuration, quotable, text } from "../../scenario/values"
import { checkWeatherKeys, weatherShape } from "../schema"

const LARGEST = 1e12

const name = text("a name")
const number = quotable(z.number().min(-LARGEST).max(LARGEST))
const amount = quotable(z.number().min(0).max(LARGEST))
const size = quotable(z.number().min(1e-6, "must be above 0").max(LARGEST))
const celsius = quotable(z.number().min(-200).max(3000))
const percent = quotable(z.number().min(0).max(100))
const byName = <T extends z.ZodType>(value: T): z.ZodOptional<z.ZodRecord<z.ZodString, T>> =>
    z.record(z.string(), value).optional()

const link = z.tuple([name, name, amount], { error: "two names and W/K, such as [water, room, 5]" })

/** The key that makes each kind of effect, and the places that it needs or may have. */
const EFFECT_PLACES = {
    watts: ["into"],
    link: [],
    litresPerMinute: ["from", "into"],
    gramsPerHour: ["into"],
    m3PerHour: ["into"],
    perHour: ["into"],
    changesPerHour: ["into"],
    opens: [],
    closes: [],
}

const effectShape = {
    into: name.optional().describe("The mass, tank, air or quantity that gets it."),
    from: name.optional().describe("The tank that the water comes from."),
    watts: number.optional().describe("Heat into a mass. Below 0 it cools."),
    link: link.optional().describe("Joins two masses, by so many W/K."),
    litresPerMinute: amount.optional().describe("Water from a tank, into one, or both."),
    gramsPerHour: number.optional().describe("Moisture into air. Below 0 it dries."),
    m3PerHour: amount.optional().describe("The room's air into air, with its heat and moisture."),
    perHour: number.optional().describe("Adds to a quantity, in its own unit. Below 0 it takes away."),
    changesPerHour: amount.optional().describe("Exchanges a quantity with the outside, so many times an hour."),
    opens: name.optional().describe("Drives this mover open."),
    closes: name.optional().describe("Drives this mover closed."),
    while: name.optional().describe("It acts only as far as this output works, or this mover is open."),
    bySun: z.boolean().optional().describe("It follows the sun, and is as given at 1,000 W/m²."),
}

function checkEffect(effect: Record<string, unknown>, context: z.RefinementCtx): void {
    const refuse = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", path, message })
    const kinds = (Object.keys(EFFECT_PLACES) as (keyof typeof EFFECT_PLACES)[]).filter(key => key in effect)
    if (kinds.length !== 1) return refuse(`needs just one of ${Object.keys(EFFECT_PLACES).join(", ")}`)
    const places: string[] = EFFECT_PLACES[kinds[0]]
    for (const key of ["from", "into"]) {
        if (key in effect && !places.includes(key)) refuse(`it cannot go with "${kinds[0]}"`, key)
    }
    if (places.length === 1 && !("into" in effect)) refuse('needs "into"', kinds[0])
}

const effect = z.strictObject(effectShape).superRefine(checkEffect)
const effects = oneOf(
    [effect.transform(only => [only]), z.array(effect)],
    "an effect such as { into: water, watts: 800 }, or a list of them",
)

const upset = z
    .strictObject({
        at: duration.optional().describe("When it begins. Default 0s."),
        for: positiveDuration.optional().describe("How long it lasts. Default: for good."),
        every: positiveDuration.optional().describe("It comes again after this long."),
        ...effectShape,
    })
    .superRefine(checkEffect)
    .refine(({ every, for: lasts = Infinity }) => every === undefined || lasts < every, {
        path: ["every"],
        message: 'needs a "for" that is shorter',
    })

const QUANTITIES = ["in", "humidityIn", "levelIn", "flowOf", "follows", "sun", "quantity", "positionOf"] as const
const SCALED = ["levelIn", "follows", "sun", "positionOf"] as const

const probe = z
    .strictObject({
        in: name.optional().describe("The temperature of this mass, in °C."),
        humidityIn: name.optional().describe("The relative humidity of this air, in %."),
        levelIn: name.optional().describe("How full this tank is, from `empty` to `full`."),
        flowOf: oneOf([name.transform(only => [only]), z.array(name).min(1)], "an output, or a list of them")
            .optional()
            .describe("The water that this output moves, or these together, in litres a minute."),
        follows: name.optional().describe("How hard this output really works, from `empty` to `full`: light, current."),
        sun: z.literal(true).optional().describe("The sun, in W/m², or from `empty` to `full`."),
        quantity: name.optional().describe("The value of this quantity."),
        positionOf: name.optional().describe("How far this mover is open, from `empty` to `full`."),
        empty: number
            .optional()
            .describe("What it reads in an empty tank, with the output off, or at night. Default 0."),
        full: number.optional().describe("What it reads at the other end. Default 100, and for the sun 1,000."),
        above: number.optional().describe("Makes a contact, which reads 1 above this value."),
        below: number.optional().describe("Makes a contact, which reads 1 below this value."),
        lag: duration.optional().describe("How long it takes to follow two thirds of a change."),
        delay: duration.optional().describe("How long a change takes to reach it."),
        step: size.optional().describe("The smallest change that it shows."),
    })
    .refine(given => QUANTITIES.filter(key => key in given).length === 1, `needs just one of ${QUANTITIES.join(", ")}`)
    .refine(
        given => SCALED.some(key => key in given) || !("empty" in given || "full" in given),
        `"empty" and "full" need one of ${SCALED.join(", ")}`,
    )

const room = z
    .strictObject({
        mean: celsius.optional(),
        swing: quotable(z.number().min(0).max(100)).optional(),
        recorded: z.array(celsius).min(1).optional().describe("°C, one after another, and then again from the first."),
        every: positiveDuration.optional().describe("The time between recorded temperatures. Default 1h."),
        humidity: percent.optional(),
    })
    .refine(given => "mean" in given !== "recorded" in given, 'needs either "mean" or "recorded"')
const mass = z.strictObject({ joulesPerKelvin: size.optional(), start: celsius.optional() })

export const describedWorldSchema = z
    .strictObject({
        file: text("a file's path")
            .optional()
            .describe("A YAML file with these keys. Those beside it replace its own."),
        room: oneOf(
            [celsius.transform(mean => ({ mean }) as z.output<typeof room>), room, z.literal("outdoors")],
            "°C, { mean, swing, humidity } or outdoors",
        )
            .optional()
            .describe("The surroundings. Default 20 °C and 45 %."),
        start: celsius.optional().describe("The temperature of every mass at the start. Default: the room's."),
        masses: byName(
            oneOf(
                [size.transform(joulesPerKelvin => ({ joulesPerKelvin }) as z.output<typeof mass>), mass],
                "J/K, or { joulesPerKelvin, start }",
            ),
        ).describe("What holds heat. One with no joulesPerKelvin stays at its start."),
        links: z.array(link).optional().describe("What heat passes between."),
        air: byName(z.strictObject({ m3: size, m3PerHour: amount.optional(), start: percent.optional() })).describe(
            "The masses that hold moisture too, with their leak to the room.",
        ),
        tanks: byName(
            z.strictObject({ litres: size, start: percent.optional(), drains: positiveDuration.optional() }),
        ).describe("What holds water: a tank, or a bed of soil."),
        quantities: byName(
            z.strictObject({ outside: number, start: number.optional(), changesPerHour: amount.optional() }),
        ).describe("Anything else that is measured, such as CO2 or pH, with its leak to the outside."),
        movers: byName(z.strictObject({ travel: positiveDuration, start: percent.optional() })).describe(
            "What motors move: a door, a vent or a valve. A `break` step of its name jams it.",
        ),
        outputs: byName(effects).describe("What each of the firmware's outputs does."),
        sensors: byName(probe).describe("What each of the firmware's sensors reads."),
        upsets: z.array(upset).optional().describe("What happens by itself, all the time or now and then."),
        breaks: byName(effects).describe("What happens while a `break` step of this name lasts."),
        ...weatherShape,
    })
    .superRefine(checkWeatherKeys)

export type Description = z.output<typeof describedWorldSchema>
export type Effect = z.output<typeof effect>
export type Upset = z.output<typeof upset>
export type ProbeOptions = z.output<typeof probe>

/** Whether a scenario's `world` is of this kind, by the keys that no other has. */
export function isDescribed(written: unknown): boolean {
    const keys = ["file", "masses", "tanks", "outputs", "sensors", "links", "quantities", "movers"]
    return typeof written === "object" && written !== null && keys.some(key => key in written)
}
