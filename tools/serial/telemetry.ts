// Decodes what `src/parts/report.ts` writes into a board's log.
import { z } from "zod"

const name = z.string()
const number = z.number()
const optionalNumber = z.number().nullable()
const settingValue = z.union([number, z.string(), z.boolean()])
const stack = z.array(z.number())

/** Each kind's fields, in the order in which they travel. */
const FIELDS = {
    boot: { reason: z.string(), mode: z.enum(["normal", "reporting", "bare"]) },
    sensor: { index: number, name, unit: z.string(), min: number, max: number, typical: number },
    actuator: { index: number, type: z.enum(["relay", "dimmer"]), name, safe: number, watts: number },
    start: { id: name, parent: name.nullable() },
    exit: {
        id: name,
        reason: z.enum(["normal", "shutdown", "killed", "crash"]),
        message: z.coerce.string(),
        stack,
        /** The message that the actor was handling, as short text. */
        handling: z.string().nullish(),
    },
    alert: { name, text: z.string() },
    clear: { name },
    refused: { message: z.string() },
    output: { name, level: number, override: z.enum(["on", "off", "auto"]), blockedBy: z.string().nullable() },
    ack: { id: optionalNumber, error: z.string().nullable() },
    decision: { text: z.string() },
    warning: { text: z.string() },
    learned: { action: name, need: name, text: z.string() },
    /** What the mind makes of an output that moves a reading. */
    watch: { name, state: z.enum(["learning", "trusted", "testing", "outmatched", "blind", "backwards", "stuck"]) },
    /** The need that an output is working for, or else its first. `sign` is 1 if it raises that. */
    serves: { name, need: name, sign: number, isRunning: z.boolean() },
    /** An output whose effect does not show, and that is not held back as the loop is open. */
    spared: { name },
    setting: {
        name,
        value: settingValue,
        unit: z.string().nullish(),
        range: z.tuple([number, number]).nullish(),
        choices: z.array(settingValue).nullish(),
    },
    // What only a test build tells.
    guards: { name, guarded: z.array(name) },
    companion: { name, companion: name },
    cover: { name, relays: z.array(name) },
    derived: { name, sources: z.array(name), isAgreeing: z.boolean() },
    critical: { sensor: name, side: z.enum(["below", "above"]), value: number },
    button: { name },
    /** Its clock asks for the time. */
    time: {},
    truth: { name, value: optionalNumber },
    snapshot: { restartReason: z.string().nullable() },
    snapshotEnd: {},
    child: {
        id: name,
        parent: name.nullable(),
        status: z.enum(["running", "restarting", "stopped"]),
        restarts: number,
        strategy: z.string().optional(),
        /** Null for no limit. */
        maxRestarts: optionalNumber.optional(),
        periodSeconds: optionalNumber.optional(),
        recentRestarts: number.optional(),
    },
    reading: { name, value: optionalNumber },
    active: { name, text: z.string() },
    crashed: { id: name, message: z.string(), stack },
    need: {
        name,
        sensor: name.nullable(),
        unit: z.string(),
        value: optionalNumber,
        low: optionalNumber,
        high: optionalNumber,
        urge: number,
        target: optionalNumber.optional(),
        mode: z.enum(["off", "auto"]).optional(),
        /** For the target, the low and the high bound: whether it follows something that a person cannot set. */
        isFixed: z.array(z.boolean()).optional(),
    },
    network: { status: z.string(), text: z.string().optional() },
    /** Every second while the socket is left to an update. */
    update: { isHalted: z.boolean() },
    mood: { arousal: number, pleasure: number, competence: number, threshold: number },
}

type Fields = typeof FIELDS

export type Telemetry =
    | { [Kind in keyof Fields]: { kind: Kind } & z.infer<z.ZodObject<Fields[Kind]>> }[keyof Fields]
    /** A line that the firmware printed with `console.log`. */
    | { kind: "log"; text: string }

const SCHEMAS = new Map(Object.entries(FIELDS).map(([kind, shape]) => [kind, z.object(shape)]))
const LONGEST_REPORT = 4096

function decodeFields(fields: unknown[]): Telemetry | undefined {
    let [kind, ...values] = fields
    if (kind === "part") {
        kind = values[1] === "sensor" ? "sensor" : "actuator"
        if (kind === "sensor") values = values.toSpliced(1, 1)
    }
    const schema = SCHEMAS.get(String(kind))
    if (!schema) return undefined
    const named = Object.keys(schema.shape).map((key, index) => [key, values[index]])
    const parsed = schema.safeParse(Object.fromEntries(named.slice(0, values.length)))
    return parsed.success ? ({ kind, ...parsed.data } as Telemetry) : undefined
}

/** Takes the runtime's log line by line. A report that noise has damaged, or of an unknown kind, is dropped. */
export class TelemetryDecoder {
    private pieces = ""

    push(line: string): Telemetry | undefined {
        if (!line.startsWith("> ")) return undefined
        if (line.startsWith("> ~+")) {
            // The closing bar keeps a piece's trailing spaces from being trimmed on the way.
            this.pieces = (this.pieces + line.slice(4, line.lastIndexOf("|"))).slice(-LONGEST_REPORT)
            return undefined
        }
        if (!line.startsWith("> ~.")) return { kind: "log", text: line.slice(2) }
        const last = line.slice(4)
        const whole = this.pieces + last
        this.pieces = ""
        // If the end of the report before was lost, this one may still be whole by itself.
        return parse(whole) ?? (whole === last ? undefined : parse(last))
    }
}

/** The desktop VM escapes each byte of a non-ASCII letter on its own. */
function mendUtf8(escapes: string): string {
    return escapes === "\\\\" ? escapes : Buffer.from(escapes.replaceAll("\\u00", ""), "hex").toString()
}

function parse(json: string): Telemetry | undefined {
    try {
        const fields: unknown = JSON.parse(json.replace(/\\\\|(?:\\u00[89a-f][0-9a-f])+/g, mendUtf8))
        return Array.isArray(fields) ? decodeFields(fields) : undefined
    } catch {
        return undefined
    }
}
