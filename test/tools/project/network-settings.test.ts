import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { describe, expect, onTestFinished, test } from "vitest"
import { InputError } from "../../../support/input-error"
import { chooseBroker } from "../../../sim/net/mqtt-rig"
import { chooseTopic } from "../../../sim/net/network-rig"
import { boardSettings, namedServices, readLocalSettings } from "../../../tools/project/network-settings"
import { madeUpNtfyUrl } from "../../../tools/project/phone"

function project(text?: string | Buffer) {
    const root = mkdtempSync(join(tmpdir(), "weensy-settings-"))
    onTestFinished(() => rmSync(root, { recursive: true }))
    if (text !== undefined) writeFileSync(join(root, ".env.local"), text)
    return root
}

function refusal(action: () => unknown) {
    try {
        action()
    } catch (error) {
        expect(error).toBeInstanceOf(InputError)
        expect((error as Error).stack).not.toContain("hunter2")
        return (error as Error).message
    }
    throw new Error("it was accepted")
}

const onBoard = (text?: string | Buffer, hasTls = true) => {
    const { settings, wifi } = boardSettings(project(text), { hasTls })
    return { wifi, ...Object.fromEntries(Object.entries(settings).map(([key, json]) => [key, json.toString()])) }
}

describe(".env.local", () => {
    test("a URL becomes the board's settings, and keys that are not given are deleted", () => {
        expect(onBoard("MQTT_URL=mqtts://me:p%40ss%2F@Broker.lan\nWIFI_SSID=Shed\nLIMIT=3\nNOTE=hi")).toEqual({
            MQTT_HOST: '"broker.lan"',
            MQTT_PORT: "8883",
            MQTT_TLS: "true",
            MQTT_USER: '"me"',
            MQTT_PASSWORD: '"p@ss/"',
            MQTT_PREFIX: "",
            DEVICE_NAME: "",
            NTFY_URL: "",
            NTFY_TOKEN: "",
            NTFY_SILENCE: "",
            WEBHOOK_URL: "",
            WEBHOOK_TOKEN: "",
            LIMIT: "3",
            NOTE: '"hi"',
            wifi: { ssid: "Shed", password: "" },
        })
        expect(onBoard()).toMatchObject({ MQTT_HOST: "", MQTT_PASSWORD: "", wifi: undefined })
    })

    test.each([
        ["007", "007"],
        ["a#b=c", "a#b=c"],
        ["abc # a comment", "abc"],
        ['" a # b " # a comment', " a # b "],
        [`'it"s'`, 'it"s'],
        ["süß", "süß"],
    ])("the password %s is kept as text", (written, meant) => {
        const text = `# broker\r\n\r\nexport MQTT_HOST = h\r\nMQTT_USER=u\r\nMQTT_PASSWORD=${written}\r\n`
        for (const bytes of [text, Buffer.from(`\ufeff${text}`, "utf16le")]) {
            expect(onBoard(bytes)).toMatchObject({ MQTT_PASSWORD: JSON.stringify(meant), MQTT_PORT: "1883" })
        }
    })

    test.each([
        ["MQTT_HOST=h\nhunter2", ".env.local:2: expected KEY=value"],
        ["WIFI_SSID=Apt #4", ".env.local:1: the # in WIFI_SSID may begin a comment, or be part of the value"],
        ["WIFI_SSID=x\nWIFI_PWD=hunter2 # 1", ".env.local:2: the # in WIFI_PWD may begin a comment"],
        ["WIFI_PASSWORD=hunter2", 'no setting WIFI_PASSWORD; did you mean "WIFI_PWD"?'],
        [Buffer.from("WIFI_SSID=Sklen\xedk u \xf8eky", "latin1"), ".env.local:1: WIFI_SSID is not in UTF-8"],
        ['MQTT_PASSWORD="hunter2', ".env.local:1: a quote is not closed"],
        ["MQTT_PASWORD=hunter2", ".env.local:1: no setting MQTT_PASWORD"],
        ["MQTT_HOST=h\nMQTT_PASSWORD=hunter2", ".env.local:2: MQTT 3.1.1 takes no password without MQTT_USER"],
        ["WIFI_PWD=hunter2", ".env.local:1: there is no WIFI_SSID"],
        ["MQTT_HOST=mqtt://u:hunter2@h", "a URL goes in MQTT_URL"],
        ["MQTT_URL=http://u:hunter2@h", ".env.local:1: MQTT_URL must be mqtt://"],
        ["MQTT_URL=mqtt://h\nMQTT_PORT=1", ".env.local:2: MQTT_URL already gives"],
        ["MQTT_HOST=h\nMQTT_PORT=70000", ".env.local:2: MQTT_PORT must be a number"],
        ["MQTT_PREFIX=hunter2/#", ".env.local:1: MQTT_PREFIX must be a topic"],
        ["MQTT_PREFIX=hunter2/", ".env.local:1: MQTT_PREFIX must be a topic"],
        ["DISCOVERY_PREFIX=hunter2", 'no setting DISCOVERY_PREFIX; did you mean "MQTT_PREFIX"?'],
        ["MQTT_USER=a\nMQTT_USER=hunter2", ".env.local:2: MQTT_USER is given twice"],
        [`MQTT_URL=mqtt://u:${"hunter2".repeat(30)}@h`, "MQTT_PASSWORD is over a board's 200 bytes"],
    ])("%j is refused without quoting a secret", (text, message) => {
        expect(refusal(() => onBoard(text))).toContain(message)
    })

    test("a discovery prefix may have several levels", () => {
        expect(onBoard("MQTT_PREFIX=house/ha")).toMatchObject({ MQTT_PREFIX: '"house/ha"' })
    })

    test("TLS is refused for a board that has none", () => {
        expect(refusal(() => onBoard("MQTT_URL=mqtts://h", false))).toContain("this board has no TLS")
    })
})

describe("--mqtt", () => {
    const choose = (url: string | true, text?: string) => chooseBroker(url, readLocalSettings(project(text)))

    test.each([
        "u:hunter2@host",
        "mqtt://u:hunter2@",
        "mqtt://u:hunter2",
        "mqtt://u:12/hunter2@host",
        "mqtt://u:12#hunter2@host",
        "mqtt://u:hunter2%@host",
        "mqtt://:hunter2@host",
        "mqtt://u:hunter2@host:99999",
    ])("%s is refused without quoting it", url => {
        expect(refusal(() => choose(url))).toContain("the URL of --mqtt")
    })

    test("takes the file's credentials only to the file's broker", () => {
        const file = "MQTT_URL=mqtt://me:secret@home"
        expect(choose(true, file)).toMatchObject({ host: "home", user: "me", password: "secret" })
        expect(choose("mqtt://home:1883/", file).password).toBe("secret")
        expect(choose("mqtt://other", file)).toEqual({ host: "other", port: 1883, tls: false })
        expect(choose("mqtt://you@home", file).password).toBeUndefined()
        expect(choose("mqtt://[::1]:2", "MQTT_USER=me\nMQTT_PASSWORD=x")).toMatchObject({ host: "::1", password: "x" })
        expect(refusal(() => choose(true))).toContain("--mqtt needs a URL")
    })
})

describe("the way to a phone", () => {
    test("becomes the board's settings", () => {
        const text = `NTFY_URL=HTTPS://Ntfy.example/my-Topic_1/\nNTFY_TOKEN=tk_1\nNTFY_SILENCE=1h\nWEBHOOK_URL=http://h:1880/a?b=1`
        expect(onBoard(text)).toMatchObject({
            NTFY_URL: '"https://ntfy.example/my-Topic_1"',
            NTFY_TOKEN: '"tk_1"',
            NTFY_SILENCE: "3600",
            WEBHOOK_URL: '"http://h:1880/a?b=1"',
        })
        expect(onBoard("NTFY_URL=https://ntfy.sh/t\nNTFY_SILENCE=off")).toMatchObject({ NTFY_SILENCE: "0" })
    })

    test.each([
        ["NTFY_URL=hunter2", ":1: NTFY_URL must be a server and a topic"],
        ["NTFY_URL=ntfy.sh/hunter2", "a server and a topic"],
        ["NTFY_URL=https://ntfy.sh/", "a server and a topic"],
        ["NTFY_URL=https://ntfy.sh/hunter2/json", "a server and a topic"],
        ["NTFY_URL=https://ntfy.sh/hunter2?auth=x", "a server and a topic"],
        ["NTFY_URL=https://ntfy.sh/hunter2 fish", "a server and a topic"],
        ["NTFY_URL=https://ntfy.sh/hunter2.ü", "must end in a topic"],
        [`NTFY_URL=https://ntfy.sh/${"hunter2".repeat(10)}`, "at most 64"],
        ["NTFY_URL=https://me:hunter2@ntfy.sh/t", "takes no user or password"],
        ["NTFY_TOPIC=hunter2", 'did you mean "NTFY_URL"'],
        ["NTFY_TOKEN=hunter2", "no NTFY_URL"],
        ["NTFY_URL=http://h/t\nNTFY_TOKEN=Bearer hunter2", ":2: NTFY_TOKEN must be the token alone"],
        ["NTFY_URL=http://h/t\nNTFY_SILENCE=30", "such as 30m"],
        ["NTFY_URL=https://ntfy.sh/hunter2\nNTFY_SILENCE=1m", "daily allowance"],
        ["WEBHOOK_URL=ftp://h/hunter2", "begins with https://"],
        ["WEBHOOK_TOKEN=hunter2", "no WEBHOOK_URL"],
    ])("%j is refused, and not quoted", (text, cause) => {
        expect(refusal(() => onBoard(text))).toContain(cause)
    })

    test("a board without TLS takes plain HTTP alone", () => {
        expect(refusal(() => onBoard("NTFY_URL=https://ntfy.sh/hunter2", false))).toContain(
            "begin NTFY_URL with http://",
        )
        expect(onBoard("NTFY_URL=http://ntfy.sh/t", false)).toMatchObject({ NTFY_URL: '"http://ntfy.sh/t"' })
    })

    test.each([
        [undefined, "mqtt"],
        ["# NTFY_URL=http://h/t\nnot a setting", "mqtt"],
        ["NTFY_URL=", "mqtt"],
        ["NTFY_URL=http://h/t", "ntfy"],
        ["WEBHOOK_URL=http://h", "webhook"],
        ["export NTFY_URL=http://h/t\nMQTT_HOST=h", "mqtt ntfy"],
    ])("with %j a build has %s", (text, services) => {
        const named = Object.entries(namedServices(project(text))).filter(([, isNamed]) => isNamed)
        expect(named.map(([name]) => name).join(" ")).toBe(services)
    })

    test("the file's token goes to no other server than the file's own", () => {
        const local = readLocalSettings(project("NTFY_URL=https://own.example/a\nNTFY_TOKEN=tk_1"))
        const urls = [true, "https://own.example/b", "http://own.example/a", "https://other.example/a"] as const
        expect(urls.map(url => chooseTopic(url, local).token)).toEqual(["tk_1", "tk_1", undefined, undefined])
    })

    test("a made-up topic is accepted, and is another each time", () => {
        const url = madeUpNtfyUrl()
        expect(readLocalSettings(project(`NTFY_URL=${url}`)).ntfy?.url.href).toBe(url)
        expect(madeUpNtfyUrl()).not.toBe(url)
    })
})
