// Who may ask the dashboard's server, and what they may send.
import type { IncomingMessage } from "node:http"
import { z } from "zod"
import { LONGEST_DURATION_MS } from "../../support/duration"
import { OUTPUT_FAULTS, PAIR_FAULTS, SENSOR_FAULTS } from "../session/action"

export class Refused extends Error {
    constructor(
        readonly status: number,
        message: string,
    ) {
        super(message)
    }
}

const LARGEST_BODY_BYTES = 4096
/** Any port, so that a tunnel works. It is a foreign name that gives a rebound DNS record away. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i

const name = z.string().min(1).max(256)
const timeMs = z.coerce.number().min(0).max(LONGEST_DURATION_MS)

const action = z.discriminatedUnion("step", [
    z.strictObject({ step: z.literal("set"), name, value: z.union([z.number(), z.literal("auto")]) }),
    z.strictObject({
        step: z.literal("fault"),
        name,
        value: z.enum([...SENSOR_FAULTS, ...OUTPUT_FAULTS, ...PAIR_FAULTS, "clear"]),
        other: name.optional(),
    }),
    z.strictObject({
        step: z.literal("override"),
        name,
        value: z.enum(["on", "off", "auto"]),
        forMs: timeMs.optional(),
    }),
    z.strictObject({ step: z.literal("setting"), name, value: z.union([z.number(), z.boolean(), name]) }),
    z.strictObject({ step: z.literal("band"), name, low: z.number().optional(), high: z.number().optional() }),
    z.strictObject({ step: z.literal("target"), name, value: z.number() }),
    z.strictObject({ step: z.literal("press"), name, value: z.enum(["short", "long"]) }),
    z.strictObject({ step: z.enum(["crash", "break", "repair", "release"]), name }),
    z.strictObject({ step: z.literal("power"), value: z.enum(["off", "on", "cycle"]) }),
])

export const commandSchema = z.discriminatedUnion("do", [
    z.strictObject({ do: z.enum(["play", "pause", "step", "next", "restart", "draft"]) }),
    z.strictObject({ do: z.literal("speed"), speed: z.union([z.number().min(1).max(1e6), z.literal("max")]) }),
    z.strictObject({ do: z.literal("act"), action }),
    z.strictObject({ do: z.literal("save"), name: z.string().trim().min(1).max(80) }),
])

export type PageCommand = z.infer<typeof commandSchema>

export const querySchema = z.strictObject({
    run: z.string().max(64).optional(),
    after: z.coerce.number().min(0).optional(),
    spanMs: timeMs.optional(),
    toMs: timeMs.optional(),
    points: z.coerce.number().min(100).max(20_000).default(2000),
})

export function parsed<T extends z.ZodType>(schema: T, value: unknown): z.output<T> {
    const result = schema.safeParse(value)
    if (result.success) return result.data
    const [{ path, message }] = result.error.issues
    throw new Refused(400, path.length > 0 ? `${path.join(".")}: ${message}` : message)
}

/** Refuses whatever a page of another site makes a browser send, but for a link to the front page. */
export function checkCaller({ headers, method, url }: IncomingMessage): void {
    const { host = "", origin } = headers
    if (!LOOPBACK.test(host)) throw new Refused(403, "the dashboard answers only as 127.0.0.1 or localhost")
    const isLink = method === "GET" && url === "/" && headers["sec-fetch-dest"] === "document"
    const isForeign = ["cross-site", "same-site"].includes(String(headers["sec-fetch-site"])) && !isLink
    if (isForeign || (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`)) {
        throw new Refused(403, "the dashboard answers only its own page")
    }
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
    // No form can send this type, and a script of another origin would have to ask first.
    if (!/^application\/json\s*(;|$)/i.test(request.headers["content-type"] ?? "")) {
        throw new Refused(415, "the body must be application/json")
    }
    let body = Buffer.alloc(0)
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        body = Buffer.concat([body, chunk as Buffer])
        if (body.length > LARGEST_BODY_BYTES) throw new Refused(413, `the body is over ${LARGEST_BODY_BYTES} bytes`)
    }
    try {
        return JSON.parse(body.toString())
    } catch {
        throw new Refused(400, "the body is not valid JSON")
    }
}
