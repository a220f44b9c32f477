// The project's ignored local file, with its Wi-Fi, its broker and its way to a phone. No message here ever quotes a value.
import { existsSync } from "node:fs"
import { join } from "node:path"
import { InputError, suggest } from "../../support/input-error"
import { readDecoded } from "../../support/text"
import { type Broker, DEFAULT_PORTS, parseBrokerUrl } from "./broker"
import {
    checkToken,
    type Endpoint,
    isPublicNtfy,
    parseNtfyUrl,
    parseSilence,
    parseWebhookUrl,
    SHORTEST_PUBLIC_SILENCE_SECONDS,
} from "./phone"

export const SETTINGS_FILE = ".env.local"

const BROKER_KEYS = ["MQTT_HOST", "MQTT_PORT", "MQTT_TLS", "MQTT_USER", "MQTT_PASSWORD"]
const PHONE_KEYS = ["NTFY_URL", "NTFY_TOKEN", "NTFY_SILENCE", "WEBHOOK_URL", "WEBHOOK_TOKEN"]
const OWN_KEYS = [...BROKER_KEYS, ...PHONE_KEYS, "MQTT_URL", "MQTT_PREFIX", "DEVICE_NAME", "WIFI_SSID", "WIFI_PWD"]
/** What other firmwares call these. */
const OTHER_SPELLINGS: [RegExp, string][] = [
    [/^WIFI_(PASS|PSK|KEY|PW)/i, "WIFI_PWD"],
    [/^WIFI_NAME/i, "WIFI_SSID"],
    [/^MQTT_(PWD?|PASS)$/i, "MQTT_PASSWORD"],
    [/^MQTT_(BROKER|SERVER)/i, "MQTT_HOST"],
    [/DISCOVERY/i, "MQTT_PREFIX"],
    [/^NTFY(_(TOPIC|SERVER|HOST))?$/i, "NTFY_URL"],
    [/^NTFY_(USER|PASS|PW|KEY|AUTH)/i, "NTFY_TOKEN"],
]
/** A "#" may be part of these. */
const FREE_TEXT_KEYS = ["WIFI_SSID", "WIFI_PWD", "MQTT_PASSWORD", "DEVICE_NAME"]
const LONGEST_KEY = 13
/** With its key, a larger setting aborts the board's runtime when it is read. */
const LARGEST_VALUE_BYTES = 200

interface Setting {
    value: string
    line: number
}

export interface LocalSettings {
    broker?: Broker
    /** Given apart from any address, so they go with the broker of `--mqtt` too. */
    user?: string
    password?: string
    deviceName?: string
    /** Where Home Assistant looks for discovery messages. */
    discoveryPrefix?: string
    wifi?: { ssid: string; password: string }
    ntfy?: Endpoint
    /** Given apart from any address, so it goes with the topic of `--ntfy` too. */
    ntfyToken?: string
    /** How long the board may be silent before a person is called; 0 for never. */
    silenceSeconds?: number
    webhook?: Endpoint
    /** Keys that weensy does not know, for the firmware's own `readSetting`. */
    others: Record<string, string>
}

function fail(line: number | undefined, cause: string): never {
    throw new InputError(cause, { file: SETTINGS_FILE, line })
}

function readValue(key: string, written: string, line: number): string {
    const quoted = /^\s*(["'])(.*?)\1\s*(?:\s#.*)?$/.exec(written)
    if (quoted) return quoted[2]
    if (/^\s*["']/.test(written)) fail(line, "a quote is not closed")
    const comment = /\s#.*$/.exec(written)
    if (comment && FREE_TEXT_KEYS.includes(key) && !/^\s#+(\s+\D|\s*$)/.test(comment[0])) {
        fail(line, `the # in ${key} may begin a comment, or be part of the value; put the value in quotes`)
    }
    return written.slice(0, comment?.index).trim()
}

/** Not dotenv's parser, which gives no line numbers, skips a bad line in silence, and cuts a password at a `#`. */
function readLines(root: string): Map<string, Setting> {
    const settings = new Map<string, Setting>()
    const path = join(root, SETTINGS_FILE)
    if (!existsSync(path)) return settings
    const file = readDecoded(path)
    for (const [index, text] of file.text.split("\n").entries()) {
        const line = index + 1
        if (/^\s*(#|$)/.test(text)) continue
        const [, key, rest] = /^\s*(?:export\s+)?([A-Za-z_]\w*)\s*=(.*)$/.exec(text) ?? fail(line, "expected KEY=value")
        const value = readValue(key, rest, line)
        // A wrong guess would be a wrong name or password, found out only on the board.
        if (file.isGuess && /[^\0-~]/.test(value)) fail(line, `${key} is not in UTF-8; save the file as UTF-8`)
        if (/^(MQTT_|WIFI_|NTFY(_|$)|WEBHOOK_|(HA_)?DISCOVERY_PREFIX$)/i.test(key) && !OWN_KEYS.includes(key)) {
            const meant = OTHER_SPELLINGS.find(([spelling]) => spelling.test(key))?.[1]
            fail(line, `no setting ${key}; ${suggest(meant ?? key, OWN_KEYS)}`)
        }
        if (key.length > LONGEST_KEY) fail(line, `a key has at most ${LONGEST_KEY} characters`)
        if (settings.has(key)) fail(line, `${key} is given twice; keep one`)
        if (value) settings.set(key, { value, line })
    }
    return settings
}

function readBroker(settings: Map<string, Setting>): Broker | undefined {
    const [url, host, port, tls] = ["URL", "HOST", "PORT", "TLS"].map(key => settings.get(`MQTT_${key}`))
    const part = host ?? port ?? tls
    if (url && part) fail(part.line, "MQTT_URL already gives the host, the port and TLS; keep one of the two forms")
    if (url) return parseBrokerUrl(url.value, cause => fail(url.line, `MQTT_URL ${cause}`))
    if (!host) return part && fail(part.line, "there is no MQTT_HOST to go with this")
    if (!/^[\w.-]+$/.test(host.value))
        fail(host.line, "MQTT_HOST must be a bare name or address; a URL goes in MQTT_URL")
    if (tls && !/^(true|false)$/i.test(tls.value)) fail(tls.line, "MQTT_TLS must be true or false")
    if (port && !(/^\d+$/.test(port.value) && +port.value >= 1 && +port.value <= 65535)) {
        fail(port.line, "MQTT_PORT must be a number from 1 to 65535")
    }
    const isTls = tls?.value.toLowerCase() === "true"
    return { host: host.value, port: port ? +port.value : DEFAULT_PORTS[isTls ? "mqtts:" : "mqtt:"], tls: isTls }
}

function readPrefix(prefix: Setting | undefined): string | undefined {
    if (prefix && !/^[\w.-]+(\/[\w.-]+)*$/.test(prefix.value)) {
        fail(
            prefix.line,
            "MQTT_PREFIX must be a topic such as homeassistant, of letters, digits and _ . - between any slashes",
        )
    }
    return prefix?.value
}

type PhoneSettings = Pick<LocalSettings, "ntfy" | "ntfyToken" | "silenceSeconds" | "webhook">

function readPhone(settings: Map<string, Setting>): PhoneSettings {
    const read = <Value>(
        key: string,
        parse: (text: string, refuse: (cause: string) => never) => Value,
    ): Value | undefined => {
        const setting = settings.get(key)
        return setting && parse(setting.value, cause => fail(setting.line, `${key} ${cause}`))
    }
    const [ntfy, ntfyToken] = [read("NTFY_URL", parseNtfyUrl), read("NTFY_TOKEN", checkToken)]
    const [webhook, webhookToken] = [read("WEBHOOK_URL", parseWebhookUrl), read("WEBHOOK_TOKEN", checkToken)]
    if (webhookToken && !webhook) fail(settings.get("WEBHOOK_TOKEN")?.line, "there is no WEBHOOK_URL to go with this")
    return {
        ntfy: ntfy && { url: ntfy, token: ntfyToken },
        ntfyToken,
        silenceSeconds: read("NTFY_SILENCE", parseSilence),
        webhook: webhook && { url: webhook, token: webhookToken },
    }
}

/** Throws an InputError with the line and the cause. A project without the file has no settings. */
export function readLocalSettings(root: string): LocalSettings {
    const settings = readLines(root)
    const value = (key: string): string | undefined => settings.get(key)?.value
    const broker = readBroker(settings)
    const user = value("MQTT_USER") ?? broker?.user
    const password = value("MQTT_PASSWORD") ?? broker?.password
    if (password && !user) fail(settings.get("MQTT_PASSWORD")?.line, "MQTT 3.1.1 takes no password without MQTT_USER")
    const ssid = value("WIFI_SSID")
    if (value("WIFI_PWD") && !ssid) fail(settings.get("WIFI_PWD")?.line, "there is no WIFI_SSID to go with this")
    return {
        broker: broker && { ...broker, user, password },
        user,
        password,
        deviceName: value("DEVICE_NAME"),
        discoveryPrefix: readPrefix(settings.get("MQTT_PREFIX")),
        wifi: ssid ? { ssid, password: value("WIFI_PWD") ?? "" } : undefined,
        ...readPhone(settings),
        others: Object.fromEntries(
            [...settings].filter(([key]) => !OWN_KEYS.includes(key)).map(([key, setting]) => [key, setting.value]),
        ),
    }
}

export interface Services {
    mqtt: boolean
    ntfy: boolean
    webhook: boolean
}

/** Those whose code a board carries. MQTT is left out only where another is named, and no broker. */
export function namedServices(root: string): Services {
    const path = join(root, SETTINGS_FILE)
    // The rest of the file does not concern a build, and a mistake in it stops none.
    const isConcerned = existsSync(path) && /^\s*(export\s+)?(NTFY|WEBHOOK)/im.test(readDecoded(path).text)
    const { broker, ntfy, webhook }: Partial<LocalSettings> = isConcerned ? readLocalSettings(root) : {}
    return { mqtt: !!broker || !(ntfy ?? webhook), ntfy: !!ntfy, webhook: !!webhook }
}

export interface BoardSettings {
    /** JSON for the board's settings store. An empty value means that the key is to be deleted. */
    settings: Record<string, Uint8Array>
    wifi?: { ssid: string; password: string }
}

/** As the stock toolchain reads a value: JSON where it is that, and else text. */
function jsonOrText(text: string): unknown {
    try {
        return JSON.parse(text)
    } catch {
        return text
    }
}

function phoneValues(
    { ntfy, ntfyToken, silenceSeconds, webhook }: PhoneSettings,
    hasTls: boolean,
): Record<string, unknown> {
    for (const [key, endpoint] of Object.entries({ NTFY_URL: ntfy, WEBHOOK_URL: webhook })) {
        if (endpoint?.url.protocol === "https:" && !hasTls)
            fail(undefined, `this board has no TLS; begin ${key} with http://, or use an ESP32`)
    }
    if (ntfyToken && !ntfy) fail(undefined, "there is no NTFY_URL to go with NTFY_TOKEN")
    if (ntfy && isPublicNtfy(ntfy.url) && silenceSeconds && silenceSeconds < SHORTEST_PUBLIC_SILENCE_SECONDS) {
        const least = `${SHORTEST_PUBLIC_SILENCE_SECONDS / 60}m`
        fail(
            undefined,
            `NTFY_SILENCE under ${least} would spend the public server's daily allowance, and leave none for alerts`,
        )
    }
    return {
        NTFY_URL: ntfy?.url.href,
        NTFY_TOKEN: ntfy?.token,
        NTFY_SILENCE: silenceSeconds,
        WEBHOOK_URL: webhook?.url.href,
        WEBHOOK_TOKEN: webhook?.token,
    }
}

/** What flashing puts on a board with a radio. */
export function boardSettings(root: string, { hasTls }: { hasTls: boolean }): BoardSettings {
    const local = readLocalSettings(root)
    const { broker, deviceName, discoveryPrefix, wifi, others } = local
    if (broker?.tls && !hasTls) fail(undefined, "this board has no TLS; use an mqtt:// broker, or an ESP32")
    const values: Record<string, unknown> = {
        ...Object.fromEntries(Object.entries(others).map(([key, text]) => [key, jsonOrText(text)])),
        MQTT_HOST: broker?.host,
        MQTT_PORT: broker?.port,
        MQTT_TLS: broker?.tls,
        MQTT_USER: broker?.user,
        MQTT_PASSWORD: broker?.password,
        MQTT_PREFIX: discoveryPrefix,
        DEVICE_NAME: deviceName,
        ...phoneValues(local, hasTls),
    }
    const settings = Object.entries(values).map(([key, value]): [string, Uint8Array] => {
        const json = Buffer.from(JSON.stringify(value) ?? "")
        if (json.length > LARGEST_VALUE_BYTES) fail(undefined, `${key} is over a board's ${LARGEST_VALUE_BYTES} bytes`)
        return [key, json]
    })
    return { settings: Object.fromEntries(settings), wifi }
}
