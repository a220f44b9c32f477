// What reaches a phone, and when. The server here lives on the board's clock; ntfy.test.ts has the real one.
import { describe, expect, test } from "vitest"
import { type Answer, CallingBoard, HOUR_MS, MINUTE_MS, NOON_MS } from "./support/calling-board"

const SETTINGS = { NTFY_URL: "https://ntfy.example/secret-topic", NTFY_TOKEN: "tk_secret", DEVICE_NAME: "Tank" }

function started(uses = "ntfy", settings: Record<string, unknown> = {}) {
    const tank = new CallingBoard(uses, { ...SETTINGS, ...settings })
    tank.run(10_000)
    return tank
}

describe("an alert", () => {
    test("has the device's name, its text and a priority that fits, and its end is quiet", () => {
        const tank = started()
        tank.order("raise", "pump override", "the pump is still forced off", "reminder")
        tank.order("raise", "probe", "the probe fails; check its wiring")
        tank.order("raise", "water", "water is 12 °C, below its critical 18", "critical")
        tank.run(MINUTE_MS)
        tank.order("clear", "water")
        tank.run(5000)
        expect(tank.told()).toEqual([
            "5 Tank: water: water is 12 °C, below its critical 18\nGo and check it now.",
            "4 Tank: probe: the probe fails; check its wiring",
            "2 Tank: pump override: the pump is still forced off",
            "2 Tank: water: Over: water is 12 °C, below its critical 18",
        ])
        expect(tank.requests[0].dialled).toEqual(["ntfy.example", 443, true])
        expect(tank.requests[0].head).toMatch(/^POST \/secret-topic\?.*\r\nAuthorization: Bearer tk_secret\r\n/s)
    })

    test.each<Answer>([
        "down",
        "unreachable",
        "hang",
        500,
        429,
        { raw: "\x15\x03\x01 no HTTP" },
        { raw: "x".repeat(3000) },
    ])("waits out a server that fails (%#), which is asked ever more rarely, and then gives its age", answer => {
        const tank = started()
        tank.answer = answer
        tank.order("raise", "probe", "the probe fails")
        tank.order("raise", "door", "the door is open", "critical")
        tank.run(MINUTE_MS)
        tank.order("clear", "door")
        for (let count = 0; count < 60; count++) {
            tank.order("tick")
            tank.run(1000)
            expect(tank.board.lines.filter(line => line === "tick")).toHaveLength(count + 1)
        }
        tank.run(HOUR_MS)
        expect(tank.requests.length).toBeLessThan(answer === 429 ? 10 : 23)
        tank.answer = 200
        tank.run(answer === 429 ? 31 * MINUTE_MS : 5 * MINUTE_MS)
        expect(tank.told()).toEqual([
            expect.stringMatching(/^4 Tank: probe: the probe fails \(\d\d min ago\)$/),
            expect.stringMatching(/^3 Tank: door: the door is open \(\d\d min ago\)\nIt is over now.$/),
            expect.stringMatching(/^2 Tank: back: the board is back after \d\d min offline$/),
        ])
        expect(tank.reported("network").at(-1)).toBe("ntfy takes messages again")
        expect([tank.board.panics, tank.board.lines.filter(line => /secret|"exit"/.test(line))]).toEqual([[], []])
    })

    test.each([
        [10_000, 1],
        [35_000, 2],
    ])("to a server that answers after %i ms rings %i times", (answerAfterMs, count) => {
        const tank = started()
        tank.answerAfterMs = answerAfterMs
        tank.order("raise", "probe", "the probe fails")
        tank.run(15 * MINUTE_MS)
        expect(tank.told()).toHaveLength(count)
    })

    test.each([
        [401, "check NTFY_TOKEN,"],
        [403, "check NTFY_TOKEN and NTFY_URL"],
        [404, "check NTFY_URL"],
        [301, "check NTFY_URL"],
    ])("that is refused with %i is reported, and kept", (status, advice) => {
        const tank = started()
        tank.answer = status
        tank.order("raise", "probe", "the probe fails")
        tank.run(10_000)
        expect([tank.reported("network").at(-1), tank.reported("alert").at(-1)]).toEqual(
            Array(2).fill(expect.stringContaining(`(${status}); ${advice}`)),
        )
        tank.answer = 200
        tank.run(2 * MINUTE_MS)
        expect(tank.told()).toEqual([expect.stringContaining("the probe fails")])
    })

    test("that the server will never take holds up no other", () => {
        const tank = started()
        tank.answer = 400
        tank.order("raise", "odd", "odd")
        tank.run(5000)
        tank.answer = 200
        tank.order("raise", "probe", "the probe fails")
        tank.run(5000)
        expect(tank.told()).toEqual(["4 Tank: probe: the probe fails"])
    })

    test("with new words is told again, but not at once", () => {
        const tank = started()
        for (const text of ["cold", "colder", "coldest"]) {
            tank.order("repeat", "water", text)
            tank.run(MINUTE_MS)
        }
        tank.run(20 * MINUTE_MS)
        expect(tank.told()).toEqual(["4 Tank: water: cold", "4 Tank: water: coldest (8 min ago)"])
    })
})

describe("no flood comes", () => {
    test.each([3000, MINUTE_MS, 15 * MINUTE_MS])("of a fault that comes and goes every %i ms", halfMs => {
        const tank = started()
        for (let round = 0; round < 12; round++) {
            tank.order("raise", "probe", `the probe fails, round ${round}`)
            tank.run(halfMs)
            tank.order("clear", "probe")
            tank.run(halfMs)
        }
        expect(tank.told().length).toBeLessThanOrEqual(5)
        expect(tank.told().at(-1)).toMatch(/^4/)
        tank.run(30 * MINUTE_MS)
        expect(tank.told().at(-1)).toMatch(/Over.*round 11/)
    })

    test("of ever new alerts, and a critical one still gets through", () => {
        const tank = started()
        for (let count = 0; count < 100; count++) {
            tank.order("raise", `part ${count}`, "fails")
            tank.run(5000)
            tank.order("clear", `part ${count}`)
        }
        expect(tank.told().length).toBeLessThanOrEqual(17)
        tank.order("raise", "water", "too cold", "critical")
        tank.run(5000)
        expect(tank.told().at(-1)).toMatch(/^5 Tank: water/)
    })

    test.each(["power", "panic"])(
        "of a board that restarts again and again (%s), and a new alert does not wait",
        how => {
            const tank = started()
            for (let round = 0; round < 30; round++) {
                tank.order("raise", "probe", "the probe fails")
                tank.run(how === "power" ? MINUTE_MS : 11 * MINUTE_MS)
                if (how === "panic") tank.order("panic")
                else for (const isOn of [false, true]) tank.power(isOn)
                tank.run(10_000)
            }
            expect(tank.told().length).toBeLessThanOrEqual(8)
            expect(tank.requests.length).toBeLessThanOrEqual(how === "power" ? 5 : 40)
            tank.order("raise", "probe", "the probe fails")
            tank.order("raise", "water", "too cold")
            tank.run(5000)
            expect(tank.told().at(-1)).toBe("4 Tank: water: too cold")
            tank.run(HOUR_MS)
            expect(tank.told().slice(-2)).toEqual([
                expect.stringContaining("probe fails"),
                expect.stringContaining("is back"),
            ])
        },
    )

    test("and an alert that a restart has kept from being told is told after it", () => {
        const tank = started()
        tank.answer = "down"
        for (let round = 0; round < 5; round++) {
            for (const isOn of [false, true]) tank.power(isOn)
            tank.order("raise", "probe", "the probe fails")
            tank.run(20_000)
        }
        tank.answer = 200
        tank.run(30_000)
        expect(tank.told()[0]).toMatch(/^4 Tank: probe: the probe fails/)
    })
})

describe("silence", () => {
    test("is put off 72 times a day, which tells nothing and writes no flash", () => {
        const tank = started()
        tank.run(2 * HOUR_MS)
        const [requests, writes] = [tank.requests.length, tank.flashWrites]
        tank.run(4 * HOUR_MS)
        expect([tank.requests.length - requests, tank.flashWrites - writes]).toEqual([12, 0])
        expect([tank.told(), tank.silences()]).toEqual([[], []])
        expect(new Set(tank.requests.map(({ query }) => query.get("sequence-id"))).size).toBe(1)
    })

    test("is told after a power cut, and so is the return", () => {
        const tank = started()
        tank.power(false)
        tank.run(HOUR_MS)
        tank.power(true)
        tank.run(HOUR_MS)
        expect([tank.silences().length, tank.told()]).toEqual([
            1,
            ["2 Tank: back: the board is back after a power cut"],
        ])
    })

    test("is not told for a planned restart at the worst moment, with five minutes off the network", () => {
        const tank = started()
        tank.run(19.7 * MINUTE_MS)
        tank.answer = "unreachable"
        tank.order("restart")
        tank.run(5 * MINUTE_MS)
        tank.answer = 200
        tank.run(HOUR_MS)
        expect([tank.board.lines.join().includes('"boot","requested"'), tank.told(), tank.silences()]).toEqual([
            true,
            [],
            [],
        ])
    })

    test("can be switched off", () => {
        const tank = started("ntfy", { NTFY_SILENCE: 0 })
        tank.run(HOUR_MS)
        expect(tank.requests).toEqual([])
    })

    test("is given up on a server too old to replace a message, which would deliver each one", () => {
        const tank = new CallingBoard("ntfy", SETTINGS)
        tank.answer = { raw: 'HTTP/1.1 200 OK\r\n\r\n{"id":"a","time":1,"event":"message"}' }
        tank.run(HOUR_MS)
        expect([tank.requests.length, tank.reported("network")]).toEqual([1, [expect.stringContaining("too old")]])
    })
})

test("a webhook gets the same alerts as JSON, though ntfy is there too", () => {
    const tank = started("ntfy webhook", { WEBHOOK_URL: "http://hooks.lan:1880/a/b?key=1" })
    const text = 'water is "12 °C"\r\n\\'
    tank.order("raise", "water", text, "critical")
    tank.run(10_000)
    tank.order("clear", "water")
    tank.run(10_000)
    const posts = tank.taken.filter(({ dialled }) => dialled.join() === "hooks.lan,1880,false")
    const common = {
        device: "Tank",
        board: expect.stringMatching(/^\w{16}$/),
        name: "water",
        text,
        urgency: "critical",
    }
    expect(posts.map(({ body }) => JSON.parse(body))).toEqual([
        { ...common, event: "raised", isOver: false, ageSeconds: expect.any(Number) },
        { ...common, event: "cleared", isOver: true, ageSeconds: expect.any(Number) },
    ])
    expect(posts[0].head).toMatch(
        new RegExp(`^POST /a/b\\?key=1 .*Content-Length: ${Buffer.byteLength(posts[0].body)}$`, "s"),
    )
    expect([posts[0].head.includes("tk_secret"), tank.told().length]).toEqual([false, 2])
})

test.each([
    ["ntfy time", {}],
    ["mqtt ntfy time", { MQTT_HOST: "home.lan" }],
])("with %s, the time of day comes from the ntfy server", (uses, settings) => {
    const tank = new CallingBoard(uses, { ...SETTINGS, ...settings })
    tank.deadHost = "home.lan"
    tank.run(2 * MINUTE_MS)
    tank.order("time")
    tank.run(1000)
    const seconds = Number(tank.board.lines.findLast(line => line.startsWith("time "))!.slice(5))
    expect(Math.abs(seconds - (NOON_MS + tank.nowMs) / 1000)).toBeLessThan(3)
})

test("a board says so when its settings and its code do not match", () => {
    const tank = started("webhook", { MQTT_HOST: "home.lan" })
    expect(tank.reported("alert")).toEqual([
        expect.stringContaining("has MQTT_HOST, but its firmware was built without it"),
        expect.stringContaining("has NTFY_URL, but"),
        expect.stringContaining("has no WEBHOOK_URL"),
    ])
})
