// Reads discovery as Home Assistant does, and refuses what it would. The rules are those of its MQTT integration's
// schemas, and of the table of units for each device class in its sensor component.
import { z } from "zod"

const DISCOVERY_TOPIC = /^(\w+)\/(?:[a-zA-Z0-9_-]+\/)?[a-zA-Z0-9_-]+\/config$/
const UNITS: Record<string, (string | undefined)[]> = {
    temperature: ["°C", "°F", "K"],
    humidity: ["%"],
    moisture: ["%"],
    battery: ["%"],
    illuminance: ["lx"],
    carbon_dioxide: ["ppm"],
    pressure: ["Pa", "hPa", "kPa", "bar", "mbar", "psi"],
    voltage: ["V", "mV"],
    signal_strength: ["dB", "dBm"],
    energy: ["Wh", "kWh", "MWh"],
    duration: ["s", "min", "h", "d"],
    ph: [undefined],
}

const topic = z.string().regex(/^[^+#\0]+$/)
const common = {
    name: z.string().min(1),
    unique_id: z.string().min(1),
    availability_topic: topic.optional(),
    availability: z.array(z.strictObject({ topic })).optional(),
    availability_mode: z.enum(["all", "any", "latest"]).optional(),
    json_attributes_topic: topic.optional(),
    entity_category: z.enum(["config", "diagnostic"]).optional(),
    enabled_by_default: z.boolean().optional(),
    device: z.strictObject({
        identifiers: z.array(z.string()).min(1),
        name: z.string(),
        manufacturer: z.string(),
        model: z.string().optional(),
        sw_version: z.string().optional(),
    }),
    origin: z.strictObject({ name: z.string() }),
}
const measure = { unit_of_measurement: z.string().optional(), device_class: z.string().optional() }
const readable = { ...common, state_topic: topic }
const settable = { ...readable, command_topic: topic }
const expiring = { ...readable, expire_after: z.int().positive(), entity_category: z.literal("diagnostic").optional() }
const optionalTopics = (...keys: string[]) => Object.fromEntries(keys.map(key => [`${key}_topic`, topic.optional()]))
const SCHEMAS: Record<string, z.ZodType> = {
    sensor: z
        .strictObject({
            ...expiring,
            ...measure,
            state_class: z.enum(["measurement", "total_increasing"]).optional(),
            suggested_display_precision: z.int().nonnegative().optional(),
        })
        .refine(
            ({ device_class, state_class }) => (device_class === "energy") === (state_class === "total_increasing"),
        ),
    switch: z.strictObject(settable),
    cover: z
        .strictObject({
            ...settable,
            ...optionalTopics("position", "set_position"),
            ...Object.fromEntries(["open", "close", "stop"].map(word => [`payload_${word}`, z.string()])),
        })
        .refine(config => !("set_position_topic" in config) || "position_topic" in config),
    button: z.strictObject({ ...common, command_topic: topic, device_class: z.literal("restart").optional() }),
    climate: z
        .strictObject({
            ...common,
            ...optionalTopics("mode_state", "mode_command", "current_temperature", "action"),
            ...optionalTopics("temperature_state", "temperature_low_state", "temperature_high_state"),
            ...optionalTopics("temperature_command", "temperature_low_command", "temperature_high_command"),
            ...optionalTopics("preset_mode_state"),
            preset_mode_command_topic: topic.optional(),
            preset_modes: z.array(z.string().refine(preset => preset !== "none")).optional(),
            modes: z.array(z.enum(["off", "auto", "heat", "cool", "heat_cool"])),
            mode_state_template: z.string().optional(),
            mode_command_template: z.string().optional(),
            temperature_unit: z.enum(["C", "F"]),
            precision: z.literal([0.1, 0.5, 1]),
            temp_step: z.number(),
            min_temp: z.number(),
            max_temp: z.number(),
        })
        .refine(config => !config.preset_modes === !config.preset_mode_command_topic),
    binary_sensor: z.strictObject({ ...expiring, device_class: z.enum(["running", "problem"]) }),
    select: z.strictObject({ ...settable, options: z.array(z.string()) }),
    event: z.strictObject({ ...readable, event_types: z.array(z.string()) }),
    number: z
        .strictObject({
            ...settable,
            ...measure,
            min: z.number(),
            max: z.number(),
            step: z.number().min(0.001),
            mode: z.enum(["auto", "box", "slider"]),
            value_template: z.string().optional(),
        })
        .refine(({ min, max }) => min < max),
}

export interface Discovered {
    component: string
    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    config: Record<string, any>
    /** As Home Assistant would show it. */
    state: string
}

/** The entities by name, from the latest payload on each topic. */
export function discover(latest: Map<string, string>, prefix = "homeassistant"): Record<string, Discovered> {
    const entities: Record<string, Discovered> = {}
    for (const [address, payload] of latest) {
        if (!address.startsWith(`${prefix}/`) || !address.endsWith("/config") || payload === "") continue
        const component = DISCOVERY_TOPIC.exec(address.slice(prefix.length + 1))?.[1]
        if (!component) throw new Error(`Home Assistant ignores the topic ${address}`)
        const config = SCHEMAS[component].parse(JSON.parse(payload)) as Discovered["config"]
        if ("availability" in config === "availability_topic" in config) throw new Error(`${address}: availability`)
        const hasMeasure = config.device_class && ["sensor", "number"].includes(component)
        if (hasMeasure && !UNITS[config.device_class].includes(config.unit_of_measurement)) {
            throw new Error(`${address}: ${config.unit_of_measurement} is no unit of ${config.device_class}`)
        }
        const lifelines: { topic: string }[] = config.availability ?? [{ topic: config.availability_topic }]
        if (lifelines.length > 1 && config.availability_mode !== "all") throw new Error(`${address}: mode`)
        const isAvailable = lifelines.every(({ topic }) => latest.get(topic) === "online")
        const state = isAvailable
            ? (latest.get(config.state_topic ?? config.mode_state_topic) ?? "unknown")
            : "unavailable"
        if (config.name in entities) throw new Error(`${address}: a second entity is called ${config.name}`)
        entities[config.name] = { component, config, state }
    }
    return entities
}
