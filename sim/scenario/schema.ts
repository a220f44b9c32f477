// The scenario format. schemas/scenario.schema.json is made from this file.
import { z } from "zod"
import { replayOptionsSchema } from "../../tools/logs/options"
import { OUTPUT_FAULTS, SENSOR_FAULTS } from "../session/action"
import { describedWorldSchema } from "../worlds/described/schema"
import { worldInputSchema } from "../worlds/schema"
import {
    clockFault,
    date,
    duration,
    finite,
    list,
    oneOf,
    onOff,
    positiveDuration,
    quotable,
    text,
    word,
} from "./values"

const byName = <T extends z.ZodType>(value: T, example: string): z.ZodRecord<z.ZodString, T> =>
    z.record(z.string(), value, { error: `names and their values, such as { ${example} }` })

const names = list(text("a name"))

const bounds = z
    .strictObject({ min: finite.optional(), max: finite.optional() })
    .refine(({ min, max }) => min !== undefined || max !== undefined, 'needs "min", "max" or both')
    .refine(({ min = -Infinity, max = Infinity }) => min <= max, '"min" is above "max"')
const count = oneOf(
    [
        z
            .int()
            .min(0)
            .transform(exact => ({ min: exact, max: exact })),
        bounds,
    ],
    "a count, or { min, max }",
)

const sensorSource = oneOf(
    [finite, replayOptionsSchema.extend({ replay: text("a file's path").describe("A log, relative to this file.") })],
    "a number, or { replay: FILE, column: NAME }",
)

const newValue = oneOf(
    [finite, word(["auto"]), z.strictObject({ to: finite, over: positiveDuration })],
    "a number, auto, or { to: NUMBER, over: DURATION }",
)

const faultWord = word([...SENSOR_FAULTS, "absent", "frozen", ...OUTPUT_FAULTS, "clear"]).transform(given =>
    given === "absent" ? "silent" : given === "frozen" ? "stuck" : given,
)
const sizedFault = z
    .strictObject({
        displaced: finite.optional().describe("What it reads where it has fallen."),
        drifting: finite.optional().describe("How far it drifts in a day."),
        coarse: finite
            .refine(step => step > 0, "must be above 0")
            .optional()
            .describe("The size of its steps."),
        crossed: text("an output's name").optional().describe("The output whose plug is exchanged with this one's."),
        swapped: text("a sensor's name").optional().describe("The sensor whose plug is exchanged with this one's."),
    })
    .refine(
        sizes => Object.keys(sizes).length === 1,
        'needs one of "displaced", "drifting", "coarse", "crossed" and "swapped"',
    )
const fault = oneOf(
    [faultWord, finite, z.nan().transform(() => "nan" as const), sizedFault],
    `${SENSOR_FAULTS.join(", ")}, clear or a number (for an output: ${OUTPUT_FAULTS.join(", ")})`,
)

const override = oneOf([onOff, word(["auto"]), z.strictObject({ to: onOff, for: positiveDuration })], "on, off or auto")
const band = z
    .strictObject({ low: finite.optional(), high: finite.optional() })
    .refine(({ low, high }) => low !== undefined || high !== undefined, 'needs "low", "high" or both')
const needMode = oneOf([word(["off", "auto"]), z.literal(false).transform(() => "off" as const)], "off or auto")
const settingValue = oneOf([z.number(), z.boolean(), z.string().max(80)], "a number, a choice, on or off")

const expectation = z
    .object({
        alert: oneOf([names, z.boolean()], "an alert's name, or a list of them")
            .optional()
            .describe("These alerts are active. true: any; false: none."),
        noAlert: oneOf([names, z.literal(true)], "an alert's name, a list of them, or true for all")
            .optional()
            .describe("These alerts are not active. true: none is."),
        reading: byName(oneOf([word(["absent", "present"]), bounds], "absent, present or { min, max }"), "soil: absent")
            .optional()
            .describe("What the firmware takes each sensor to read."),
        settings: byName(settingValue, "goal: 19").optional().describe("The values that these settings have."),
        targets: byName(oneOf([finite, bounds], "a number or { min, max }"), "warmth: 56")
            .optional()
            .describe("The targets that these needs have."),
        running: names.optional().describe("These children are running."),
        restarts: byName(count, "heater: 1").optional().describe("Restarts of each child so far."),
        boots: count.optional().describe("Starts of the program so far, the first one too."),
        panics: count.optional().describe("Panics so far."),
        flashWrites: count.optional().describe("Writes of stored state so far."),
        decision: text("some text").optional().describe("The latest decision holds this text."),
    })
    .catchall(oneOf([onOff, finite, bounds], "on, off, a number or { min, max }"))

export const stepSchema = z.strictObject({
    at: duration.describe("When, from the start."),
    set: byName(newValue, "temperature: 14").optional().describe("What sensors read from now on."),
    fault: byName(fault, "temperature: nan").optional().describe("Sensors and outputs fail, or work again."),
    override: byName(override, "heater: off").optional().describe("A person's command."),
    release: names.optional().describe("A person says that an output which was named has been seen to."),
    setting: byName(settingValue, "goal: 19").optional().describe("A person changes settings."),
    band: byName(band, "warmth: { low: 20 }").optional().describe("A person changes the bands of needs."),
    target: byName(finite, "warmth: 56").optional().describe("A person changes the targets of needs."),
    mode: byName(needMode, "warmth: off").optional().describe("A person turns needs off, or back to auto."),
    press: oneOf([names, byName(word(["short", "long"]), "start: long")], "a button's name, or { NAME: long }")
        .optional()
        .describe("A person presses a button."),
    clock: clockFault.optional().describe("The clock gives no time (lost), is off (+2h, -1d), or is right again."),
    crash: names.optional().describe("Crashes the child with this id."),
    panic: z.literal(true, { error: "true" }).optional().describe("Ends the whole program."),
    power: oneOf([word(["cycle"]), onOff], "cycle, off or on")
        .optional()
        .describe("Cuts or restores the power."),
    store: word(["torn", "corrupt", "full", "erased"]).optional().describe("Damages stored state in a power cut."),
    break: names.optional().describe("Breaks a part of the world."),
    repair: names.optional().describe("Repairs a part of the world."),
    expect: expectation.optional().describe("Outputs, true values of sensors, and more, as they must be."),
    within: positiveDuration.optional().describe("The expectation may take this long to come true."),
    for: positiveDuration
        .optional()
        .describe("The expectation holds, or the fault, override, break or power cut lasts, this long."),
})

const durations = (example: string): z.ZodOptional<z.ZodRecord<z.ZodString, typeof duration>> =>
    byName(duration, example).optional()
const afterSensor = byName(byName(duration, "temperature: 60s"), "heater: { temperature: 60s }").optional()
const group = z.array(text("an output's name")).min(2, "needs two outputs or more")

export const rulesSchema = z.strictObject({
    neverTogether: oneOf(
        [group.transform(only => [only]), z.array(group)],
        "a list of outputs, or a list of such lists",
    )
        .optional()
        .describe("No two outputs of a list are on at once."),
    onlyWith: byName(text("an output's name"), "heater: pump")
        .optional()
        .describe("The first output is never on for more than a second without the second."),
    minOn: durations("heater: 2m").describe("Shortest time on, unless it is turned off for safety."),
    minOff: durations("pump: 5m").describe("Shortest rest between runs."),
    maxRun: durations("pump: 60s").describe("Longest time on."),
    dailyBudget: durations("pump: 10m").describe("Most time on in any 24 hours."),
    offAfterFault: afterSensor.describe("The output is off this soon after the sensor gives NaN or goes silent."),
    offAfterStuck: afterSensor.describe("The output runs at most this long in all on a stuck sensor."),
    safeAfterCrash: duration.optional().describe("Each output is safe this soon after its actor crashes."),
    safeAtBoot: duration.optional().describe("Each output is safe this soon after the program starts."),
    overrideHolds: duration.optional().describe("A person's off acts this soon, and holds until it is lifted."),
    noPanic: z.boolean({ error: "true or false" }).optional().describe("No panic but those that steps cause."),
    flashWritesPerDay: z.int({ error: "a count" }).min(0).optional().describe("Most writes in any 24 hours."),
    between: byName(bounds, "temperature: { min: 5 }").optional().describe("Bounds on sensors' true values."),
})

/** Its other keys are the module's own settings. */
export const worldModuleSchema = z.looseObject({
    module: text("a file's path").describe("A file, relative to this one, whose default export makes a World."),
})

const shape = {
    $schema: z.string().optional(),
    name: text("some text").nullish().describe("What the scenario shows. Default: the file's name."),
    description: text("some text").nullish(),
    duration: positiveDuration.describe("How long it runs: 500ms, 30s, 10m, 2h, 7d, 1h30m."),
    uptime: duration.optional().describe("How long the board has been powered already."),
    date: date.optional().describe("When it begins, for a firmware with a clock. Default: a Monday in May at 06:00."),
    seed: quotable(z.int({ error: "a whole number" }))
        .optional()
        .describe("The same seed gives the same run. Default 1."),
    sensors: byName(sensorSource, "temperature: 10")
        .nullish()
        .describe("What each sensor reads. One left out reads the world, or else a comfortable value."),
    holdBack: z
        .boolean({ error: "true or false" })
        .optional()
        .describe("Lets the firmware hold back an output whose effect does not show on a pinned or replayed sensor."),
    steps: z.array(stepSchema, { error: "a list of steps" }).nullish(),
    always: oneOf([rulesSchema, text("a file's path")], "rules such as { maxRun: { pump: 60s } }, or a scenario's path")
        .nullish()
        .describe("Rules that hold at the simulated parts all through the run, or the scenario that has them."),
}

/** The world has a schema of its own, chosen by whether it names a module. */
export const scenarioSchema = z.strictObject({ ...shape, world: z.unknown().optional() })

const editorSchema = z
    .strictObject({
        ...shape,
        world: z
            .union([worldInputSchema, describedWorldSchema, worldModuleSchema])
            .optional()
            .describe("A model that closes the loop."),
    })
    .meta({ title: "weensy scenario" })

/** A scenario as it is written. */
export type ScenarioData = z.input<typeof editorSchema>
export type StepData = z.input<typeof stepSchema>
export type Step = z.output<typeof stepSchema>
export type Rules = z.output<typeof rulesSchema>
export type Bounds = z.output<typeof bounds>
export type SensorSource = z.output<typeof sensorSource>

export function scenarioJsonSchema(): object {
    return z.toJSONSchema(editorSchema, {
        io: "input",
        target: "draft-7",
        // JSON has no NaN.
        unrepresentable: "any",
        override({ zodSchema, jsonSchema }) {
            if (zodSchema._zod.def.type === "nan") jsonSchema.not = {}
        },
    })
}
