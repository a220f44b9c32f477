// The addresses at which a person is called. An address is a secret, so no message here quotes any of it but its server.
import { randomBytes } from "node:crypto"
import { DAY_MS, parseDuration, SECOND_MS } from "../../support/duration"

export interface Endpoint {
    url: URL
    token?: string
}

type Refuse = (cause: string) => never

const PUBLIC_HOST = "ntfy.sh"
/** A board puts its scheduled message off 144 times a day at this, and the public server takes 250 messages. */
export const SHORTEST_PUBLIC_SILENCE_SECONDS = 15 * 60
/** ntfy schedules no message for less than 10 s ahead, or for more than three days. */
const SILENCE_MS = { least: 15 * SECOND_MS, most: 2 * DAY_MS }

/** Whoever knows a topic can read it, so this one has 128 random bits. */
export function madeUpNtfyUrl(): string {
    return `https://${PUBLIC_HOST}/weensy-${randomBytes(16).toString("hex")}`
}

export function isPublicNtfy({ hostname }: URL): boolean {
    return hostname === PUBLIC_HOST
}

function parseHttpUrl(text: string, form: string, refuse: Refuse): URL {
    if (!/^https?:\/\/[^\s/][^\s]*$/i.test(text.trim()) || !URL.canParse(text)) refuse(`must be ${form}`)
    const url = new URL(text)
    if (url.username || url.password) refuse("takes no user or password; give a token, as NTFY_TOKEN or WEBHOOK_TOKEN")
    if (url.hostname.startsWith("[")) refuse("must have a name or an IPv4 address, as a board has no IPv6")
    if (url.port === "0" || text.includes("#")) refuse(`must be ${form}`)
    return url
}

export function parseWebhookUrl(text: string, refuse: Refuse): URL {
    return parseHttpUrl(text, "a URL that begins with https:// or http://", refuse)
}

export function parseNtfyUrl(text: string, refuse: Refuse): URL {
    const form = `a server and a topic, as in https://${PUBLIC_HOST}/TOPIC`
    const url = parseHttpUrl(text, form, refuse)
    url.pathname = url.pathname.replace(/\/$/, "")
    // A server of one's own may lie below a path.
    if (text.includes("?") || url.pathname === "/" || (isPublicNtfy(url) && url.pathname.lastIndexOf("/") > 0))
        refuse(`must be ${form}`)
    if (!/\/[\w-]{1,64}$/.test(url.pathname)) refuse("must end in a topic of at most 64 letters, digits, - and _")
    return url
}

export function checkToken(text: string, refuse: Refuse): string {
    return /^[!-~]+$/.test(text) ? text : refuse("must be the token alone, with no spaces or accents")
}

/** In seconds; 0 for "off". */
export function parseSilence(text: string, refuse: Refuse): number {
    if (text.toLowerCase() === "off") return 0
    const silenceMs = parseDuration(text) ?? NaN
    if (silenceMs >= SILENCE_MS.least && silenceMs <= SILENCE_MS.most) return Math.round(silenceMs / SECOND_MS)
    return refuse("must be a time from 15s to 2d, such as 30m, or off")
}
