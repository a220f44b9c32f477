// The board against the real ntfy server.
import { expect, onTestFinished, test, vi } from "vitest"
import { checkPhone } from "../../tools/check/phone"
import { HOST, startAedes } from "./support/brokers"
import { CallingBoard, MINUTE_MS } from "./support/calling-board"
import { discover } from "./support/home-assistant"
import { listenTo } from "./support/network"
import { startNtfy, TOKEN, TOPIC, withNtfy } from "./support/ntfy"

withNtfy(() => {
    test("a user's text arrives as it was written, whatever is in it", async () => {
        const ntfy = await startNtfy()
        const device = "Süß & 100% =?UTF-8?B?eA==?= \\n 🐟"
        const [name, text] = ["a\r\nX-Priority: 1&email=x#", `${"é".repeat(399)}🐟🐟`]
        const tank = new CallingBoard("ntfy", { NTFY_URL: ntfy.url, NTFY_TOKEN: TOKEN, DEVICE_NAME: device })
        tank.order("raise", name, text)
        await tank.runForReal(9000)
        expect(await ntfy.delivered()).toMatchObject([
            { title: `${device}: ${name}`, message: text.slice(0, 401), priority: 4 },
        ])
    })

    test("one scheduled message waits, however often it is put off, and comes when the power fails", async () => {
        const ntfy = await startNtfy()
        const tank = new CallingBoard("ntfy", { NTFY_URL: ntfy.url, NTFY_TOKEN: TOKEN, NTFY_SILENCE: 15 })
        await tank.runForReal(MINUTE_MS)
        expect([(await ntfy.scheduled()).length, await ntfy.delivered()]).toEqual([1, []])
        tank.power(false)
        const silent = {
            priority: 5,
            message: expect.stringContaining("nothing has been heard from the board for 15 s"),
        }
        await vi.waitFor(async () => expect(await ntfy.delivered()).toMatchObject([silent]), {
            timeout: 60_000,
            interval: 500,
        })
        tank.power(true)
        await tank.runForReal(9000)
        expect(await ntfy.delivered()).toMatchObject([
            silent,
            { priority: 2, message: "the board is back after a power cut" },
        ])
        expect(await ntfy.scheduled()).toHaveLength(1)
    })

    test("beside a broker, both hear of an alert though ntfy was away, and the board is never offline", async () => {
        const [ntfy, broker] = [await startNtfy(), await startAedes()]
        onTestFinished(() => broker.kill())
        const outside = await listenTo(broker)
        const settings = { NTFY_URL: ntfy.url, NTFY_TOKEN: TOKEN, MQTT_HOST: HOST, MQTT_PORT: broker.port }
        const tank = new CallingBoard("mqtt ntfy", settings)
        const shown = () => discover(outside.latest).Alerts?.state
        await tank.runForReal(MINUTE_MS, () => shown() === "none")
        await ntfy.kill()
        tank.order("raise", "probe", "the probe fails")
        await tank.runForReal(20_000)
        await ntfy.start()
        await tank.runForReal(MINUTE_MS, () => tank.reported("network").includes("ntfy takes messages again"))
        await tank.runForReal(10_000)
        expect(await ntfy.delivered()).toMatchObject([
            { message: expect.stringMatching(/^the probe fails \(\d+ s ago\)$/) },
        ])
        expect(shown()).toBe("the probe fails")
        // Each round of discovery takes memory in large pieces, which a busy board may not have.
        expect(outside.heard.filter(({ topic }) => topic.endsWith("/alerts_text/config"))).toHaveLength(1)
        expect(outside.heard.filter(({ payload }) => payload === "offline")).toEqual([])
        expect(JSON.stringify([outside.heard, tank.board.lines])).not.toMatch(new RegExp(`${TOPIC}|${TOKEN}`))
    })

    test("a wrong token, a missing one and a spent allowance are each reported, by a board and by a test message", async () => {
        const ntfy = await startNtfy(["--visitor-message-daily-limit", "1"])
        const send = async (token?: string, isWanted = true) => {
            const settings = { ntfy: { url: new URL(ntfy.url), token }, others: {} }
            const [{ verdict, text, remedy }] = await checkPhone(settings, { confirm: async () => isWanted })
            return remedy ? `${text}; ${remedy.replace(".env.local: ", "")}` : verdict
        }
        expect([await send(TOKEN, false), await send(TOKEN)]).toEqual(["skipped", "passed"])
        expect(await ntfy.delivered()).toMatchObject([{ title: "weensy: test" }])
        const cases = [
            [TOKEN.replace("0", "9"), "(401); check NTFY_TOKEN"],
            [undefined, "(403); check NTFY_TOKEN and NTFY_URL"],
            [TOKEN, "too many messages (429)"],
        ] as const
        for (const [token, problem] of cases) {
            const tank = new CallingBoard("ntfy", { NTFY_URL: ntfy.url, NTFY_TOKEN: token ?? "" })
            await tank.runForReal(10_000)
            expect([...tank.reported("network"), await send(token)]).toEqual(
                Array(2).fill(expect.stringContaining(problem)),
            )
        }
    })
})
