// One file, as its cases share one compile.
import { describe, expect } from "vitest"
import { rules } from "./rig"

const { rule, contrast } = rules()

describe("needs", () => {
    rule(
        "a need asks for action outside its band, and until it is well inside",
        `const a = level("a", 41)
        await start([a], [switcher("up", a, 10), switcher("down", a, -10)])
        for (const value of [41, 39, 45, 51, 59, 61, 55, 49]) { is.a = value; await pass(1); say(a.urge() > 0) }`,
        ({ said, decisions }) => {
            expect(said.join()).toBe("false,true,true,false,false,true,true,false")
            expect(decisions).toEqual([
                "up on: a 39 u is under 40",
                "up off: a 51 u is comfortable",
                "down on: a 61 u is over 60",
                "down off: a 49 u is comfortable",
            ])
        },
    )
    rule(
        "a motive that is comfortable and gets no further ends",
        `const a = level("a", 30)
        await start([a], [switcher("up", a, 10)])
        await pass(1); is.a = 42; await pass(60)`,
        ({ runs, alerts }) => {
            expect(runs("up")).toHaveLength(1)
            expect(runs("up")[0][1]).toBeLessThan(12)
            expect(alerts).toEqual([])
        },
    )
    rule(
        "an action that holds back a drift stays on, though it gets no further",
        `const a = level("a", 41)
        await start([a], [switcher("up", a, 10)])
        await pass(3, "a", -0.5); await pass(2, "a", 0, { up: 2.5 }); await pass(60)`,
        ({ switched, alerts }) => expect([switched, alerts]).toEqual([["up 1"], []]),
    )
    rule(
        "an absent sensor stops its own action and no other",
        `const a = level("a", 30), b = level("b", 30)
        await start([a, b], [switcher("upA", a, 10), switcher("upB", b, 10)])
        await pass(1); is.a = NaN; await pass(3)`,
        ({ isOn, decisions }) => {
            expect([isOn("upA", 1), isOn("upA", 3), isOn("upB", 3)]).toEqual([true, false, true])
            expect(decisions).toContain("upA off: a has no reading")
        },
    )
    rule(
        "upkeep falls due each period, and the end of its action restores it",
        `const food = upkeep("food", { everyMs: 60 * MINUTE })
        await start([food], [action("feed", { run: () => say(Math.round(food.value())), effects: [raises(food, 50)] })])
        await pass(190)`,
        ({ said, alerts }) => {
            expect(said).toEqual(["50", "50", "50"])
            expect(alerts).toEqual([])
        },
    )
    contrast(
        "a daily need adds up over 24 hours: a night asks for nothing, a dim day for the rest",
        [100, 10].map(
            day => `const sun = dailyNeed("sun", { sensor: gauge("sun", 0), low: 480, criticalLow: 0, hysteresis: 20 })
            const lamp = relay("lamp")
            await start([sun], [action("lamp", { output: lamp, effects: [raises(sun, 100)] })])
            let least = Infinity
            for (let minute = 0; minute < 40 * 60; minute++) {
                is.sun = (minute % 1440 > 660 && minute % 1440 < 1260 ? ${day} : 0) + 100 * lamp.level()
                await sleep(MINUTE)
                least = Math.min(least, sun.value())
            }
            say(least)`,
        ) as [string, string],
        (bright, dim) => {
            expect(bright.switched).toEqual([])
            expect(dim.runs("lamp").length).toBeGreaterThan(0)
            expect(Number(dim.said[0])).toBeGreaterThan(470)
            expect(dim.alerts).toEqual([])
        },
    )
    rule(
        "a person's band is checked, and then obeyed",
        `const a = level("a", 45), b = level("b", 45, { high: undefined })
        await start([a, b], [switcher("up", a, 10), switcher("other", b, 10)])
        say(a.setBand(70, undefined)); say(a.setBand(NaN, 60)); say(a.setBand(-5, 60)); say(a.setBand(55, 60))
        say(b.setBand(30, 70)); say(a.low); say(a.setBand(48, 70))
        await pass(1); say(lastDecision()); say(allNeeds().length)`,
        ({ said }) =>
            expect(said).toEqual([
                "a: low (70) must be under high (60)",
                "a: low must be a number",
                "a: low (-5) must be over criticalLow (0)",
                "a: the band must be wider than 10, its hysteresis and margin",
                "b: has no high bound",
                "40",
                "undefined",
                "up on: a 45 u is under 48",
                "2",
            ]),
    )
})

describe("choice", () => {
    const rivals = (a: number, b: number) => `const a = level("a", ${a}), b = level("b", ${b})
        const upA = switcher("upA", a, 10), upB = switcher("upB", b, 10)
        interlock(allActuators()[0], allActuators()[1])`

    rule(
        "the stronger motive gets what cannot be shared, and the line says who waits",
        `${rivals(30, 20)}; await start([a, b], [upA, upB]); await pass(1)`,
        ({ decisions }) => expect(decisions).toEqual(["upB on: b 20 u is under 40; upA waits (interlock)"]),
    )
    rule(
        "of two critical needs in conflict, neither is starved, however unequal",
        `pinned(); ${rivals(-5, -5).replace('"a", -5', '"a", -5, { importance: 5 }')}; await start([a, b], [upA, upB]); await pass(120)`,
        ({ runs }) => {
            expect(runs("upB").length).toBeGreaterThanOrEqual(3)
            for (const [from, to] of runs("upB").slice(0, -1)) expect(to - from).toBeGreaterThan(2.5)
            expect(runs("upA").length).toBeGreaterThanOrEqual(3)
        },
    )
    contrast(
        "an action that keeps failing lets a mild motive have a turn, unless that would do harm",
        ["", ", lowers(a, 1)"].map(
            harm => `const a = level("a", 15), b = level("b", 35); pinned([a.sensor])
            const actions = [switcher("upA", a, 10), action("upB", { output: relay("upB"), effects: [raises(b, 10)${harm}] })]
            interlock(allActuators()[0], allActuators()[1])
            await start([a, b], actions); await pass(60, "b", 0, { upB: 8 })`,
        ) as [string, string],
        (harmless, harmful) => {
            expect(harmless.switched).toEqual(["upA 1", "upA 0", "upB 1", "upB 0", "upA 1"])
            expect(harmful.switched).toEqual(["upA 1"])
        },
    )
    contrast(
        "a turn that works against a stronger motive is owed only to a dire need",
        [20, 5].map(
            value => `pinned(); const a = level("a", 0, { importance: 2 }), b = level("b", ${value})
            await start([a, b], [switcher("upA", a, 10), action("upB", { output: relay("upB"), effects: [raises(b, 10), lowers(a, 1)] })])
            await pass(60)`,
        ) as [string, string],
        (serious, dire) => expect([serious.runs("upB").length, dire.runs("upB").length > 1]).toEqual([0, true]),
    )
    rule(
        "motives are served together as far as the power budget goes",
        `const needs = [level("a", 10), level("b", 20), level("c", 30)]
        await start(needs, needs.map(it => action(it.name + "1", { output: relay(it.name + "1", { watts: it.name === "c" ? 40 : 60 }), effects: [raises(it, 10)] })), 100)
        await pass(1)`,
        ({ decisions }) =>
            expect(decisions).toEqual([
                "a1 on: a 10 u is under 40; c1 on: c 30 u is under 40; b1 waits (power budget)",
            ]),
    )
    rule(
        "the power budget counts an output that its minimum time keeps on",
        `const a = level("a", 30), b = level("b", 50)
        await start([a, b], [
            action("upA", { output: relay("upA", { watts: 60, minOnMs: 4 * MINUTE }), effects: [raises(a, 10)] }),
            action("upB", { output: relay("upB", { watts: 60 }), effects: [raises(b, 10)] })], 100)
        await pass(1); is.a = 55; is.b = 30; await pass(5)`,
        ({ switched }) => expect(switched).toEqual(["upA 1", "upA 0", "upB 1"]),
    )
    rule(
        "functions that exclude each other never overlap, and the loser is cancelled",
        `const a = level("a", 35), b = level("b", 50)
        const first = action("first", { run: async () => { await sleep(3 * MINUTE); say("first ended") }, effects: [raises(a, 10)] })
        await start([a, b], [first, action("second", { run: () => say("second"), effects: [raises(b, 10)], excludes: [first] })])
        await pass(1); is.b = 0; await pass(3)`,
        ({ said }) => expect(said).toEqual(["second"]),
    )
    rule(
        "a dose that only waits for its effect holds nothing up",
        `const a = level("a", 10), b = level("b", 35)
        const dose = action("dose", { output: relay("dose"), runMs: 30_000, effects: [raises(a, 10)] })
        const up = switcher("up", b, 10)
        interlock(allActuators()[0], allActuators()[1])
        await start([a, b], [dose, up])
        await pass(3)`,
        ({ switched }) => expect(switched).toEqual(["dose 1", "dose 0", "up 1"]),
    )
    rule(
        "a need that is still comfortable does not upset another by a side effect",
        `const a = level("a", 42), b = level("b", 59, { margin: 2 })
        await start([a, b], [switcher("up", a, 10), action("vent", { output: relay("vent"), effects: [lowers(b, 10), lowers(a, 5)] })])
        await pass(1); is.b = 61; await pass(1)`,
        ({ decisions }) => expect(decisions).toEqual(["vent waits (side effect)", "vent on: b 61 u is over 60"]),
    )
    rule(
        "the cheaper of two equal actions is taken, alone",
        `const a = level("a", 35)
        await start([a], [switcher("dear", a, 10, 3), switcher("cheap", a, 10)]); await pass(2)`,
        ({ switched }) => expect(switched).toEqual(["cheap 1"]),
    )
    rule(
        "one action that serves two motives is preferred to two",
        `const a = level("a", 35), b = level("b", 35)
        await start([a, b], [switcher("onlyA", a, 12), switcher("onlyB", b, 12),
            action("both", { output: relay("both"), effects: [raises(a, 10), raises(b, 10)] })])
        await pass(2)`,
        ({ switched }) => expect(switched).toEqual(["both 1"]),
    )
    rule(
        "an action waits while its side effect would harm a stronger motive",
        `const a = level("a", 10), b = level("b", 65)
        await start([a, b], [switcher("up", a, 10), action("vent", { output: relay("vent"), effects: [lowers(b, 10), lowers(a, 5)] })])
        await pass(1); is.a = 55; await pass(1)`,
        ({ decisions }) =>
            expect(decisions).toEqual([
                "up on: a 10 u is under 40; vent waits (side effect)",
                "up off: a 55 u is comfortable; vent on: b 65 u is over 60",
            ]),
    )
    rule(
        "an output that a person holds off is passed over, and not blamed",
        `const a = level("a", 20)
        const actions = [switcher("main", a, 10), switcher("spare", a, 10, 2)]
        allActuators()[0].override("off")
        await start([a], actions); await pass(90, "a", -1, { spare: 2 })`,
        ({ decisions, alerts }) => {
            expect(decisions[0]).toBe("spare on: a 20 u is under 40; main waits (override)")
            expect(alerts).toEqual([])
        },
    )
    rule(
        "a crash of the mind neither flickers a steady output nor leaves it unattended",
        `const a = level("a", 30)
        await start([a], [switcher("up", a, 10)])
        await pass(1); brain.kill(); await pass(3); is.a = 55; await pass(1)`,
        ({ runs }) => expect(runs("up").map(([, to]) => Math.floor(to))).toEqual([4]),
    )
})

describe("learning", () => {
    rule(
        "a dead action gives way to one that works, is tried again now and then, and is named once",
        `const a = level("a", 39)
        await start([a], [switcher("dead", a, 10), switcher("spare", a, 10, 2)])
        await pass(360, "a", -0.5, { spare: 3 }); say(is.a > 35)`,
        ({ runs, alerts, said }) => {
            expect(runs("spare")[0][0]).toBeLessThan(7)
            expect(runs("dead").length).toBeGreaterThan(2)
            expect(runs("dead").length).toBeLessThan(runs("spare").length)
            expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["dead has no effect on a"])
            expect(alerts[0].minute).toBeLessThan(60)
            expect(said).toEqual(["true"])
        },
    )
    rule(
        "the alert clears when the part works again",
        `const a = level("a", 30)
        await start([a], [switcher("up", a, 10)])
        await pass(60); await pass(120, "a", -0.1, { up: 2 })`,
        ({ alerts, clears }) => {
            expect(alerts.map(({ text }) => text)).toEqual([
                "up has no effect on a: a 30 u is under 40; check it, and that the sensor is in its place; it is rationed till then",
            ])
            expect(clears.map(({ text, minute }) => [text, minute > 60])).toEqual([["up", true]])
        },
    )
    contrast(
        "a useless action is retried ever more rarely for a mild need, and never given up for a critical one",
        [38, -5].map(
            value =>
                `pinned(); const a = level("a", ${value}); await start([a], [switcher("up", a, 10)]); await pass(300)`,
        ) as [string, string],
        (mild, critical) => {
            const rests = mild
                .runs("up")
                .slice(1)
                .map(([from], index) => from - mild.runs("up")[index][1])
            expect(rests[1]).toBeGreaterThan(1.5 * rests[0])
            expect(rests.length).toBeGreaterThanOrEqual(3)
            expect(critical.switched).toEqual(["up 1"])
            expect(critical.alerts.map(({ text }) => text.split(/[:,]/)[0])).toEqual([
                "up has no effect on a",
                "a is -5 u",
            ])
        },
    )
    rule(
        "a conditional action is not given up, and is named only once its need suffers",
        `pinned(); const a = level("a", 41, { margin: 2 })
        await start([a], [action("vent", { output: relay("vent"), effects: [raises(a, 10)], conditional: true })])
        await pass(120); is.a = 39; await pass(60)`,
        ({ switched, alerts }) => {
            expect(switched).toEqual(["vent 1"])
            expect(alerts.map(({ minute }) => minute > 120)).toEqual([true])
        },
    )
    rule(
        "the alert stands though the part shows a side effect, as its own reading still does not follow",
        `const a = level("a", 0), b = level("b", 45, { high: undefined }); pinned()
        await start([a, b], [action("up", { output: relay("up"), effects: [raises(a, 10), raises(b, 5)] })])
        await pass(60); await pass(11, "b", 0, { up: 2 })`,
        ({ alerts, clears }) => {
            expect(alerts.map(({ text }) => text.split(":")[0])).toContain("up has no effect on a")
            expect(clears).toEqual([])
        },
    )
    rule(
        "a working part that is outmatched again and again is reported once",
        `const a = level("a", 50)
        await start([a], [switcher("up", a, 10)])
        for (let day = 0; day < 2; day++) {
            is.a = 5; await pass(2); is.a = 12; await pass(50); is.a = 55; await pass(5)
        }`,
        ({ alerts, clears }) => {
            expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["up is not enough for a"])
            expect(clears).toHaveLength(1)
        },
    )
    rule(
        "a slow effect is waited for: no second dose, and no blame",
        `const a = level("a", 35)
        await start([a], [action("dose", { output: relay("dose"), runMs: 30_000, withinMs: 20 * MINUTE, effects: [raises(a, 10)] })])
        await pass(18); is.a = 45; await pass(20); is.a = 55; await pass(60)`,
        ({ runs, alerts, decisions }) => {
            expect(runs("dose").map(([from, to]) => [Math.floor(from), Math.round(60 * (to - from))])).toEqual([
                [0, 30],
                [20, 30],
            ])
            expect(decisions).toContain("dose waits (for its effect)")
            expect(alerts).toEqual([])
        },
    )
    rule(
        "a slow dose that does nothing is named within the hour, even while its need hovers at the line",
        `const a = level("a", 41.9, { margin: 2 })
        await start([a], [action("dose", { output: relay("dose"), runMs: 30_000, withinMs: 15 * MINUTE, effects: [raises(a, 10)] })])
        await pass(1); is.a = 42.1; await pass(120)`,
        ({ alerts }) => {
            expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["dose has no effect on a"])
            expect(alerts[0].minute).toBeLessThan(60)
        },
    )
    rule(
        "a dead action gets no credit for the end of an opposite one's minimum time",
        `const a = level("a", 43), b = level("b", 61)
        const actions = [switcher("up", a, 10), action("vent", { output: relay("vent", { minOnMs: 2 * MINUTE }), effects: [lowers(b, 10), lowers(a, 5)] })]
        interlock(allActuators()[0], allActuators()[1])
        await start([a, b], actions)
        await pass(1, "a", -4); is.b = 45; await pass(59, "a", 0, { vent: -4 })`,
        ({ alerts }) => expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["up has no effect on a"]),
    )
    rule(
        "a dead action is named though a minor one keeps its need comfortable",
        `const a = level("a", 39.9)
        await start([a], [switcher("dead", a, 10), switcher("minor", a, 2)]); await pass(55, "a", 0, { minor: 0.45 })`,
        ({ alerts }) => expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["dead has no effect on a"]),
    )
    rule(
        "a minor action that has joined in stays until the motive ends",
        `const a = level("a", 30)
        await start([a], [switcher("main", a, 10), switcher("minor", a, 2)])
        await pass(2, "a", 0, { main: 4 }); await pass(90, "a", -0.1, { minor: 0.3 })`,
        ({ switched }) => expect(switched.slice(0, 4)).toEqual(["main 1", "minor 1", "main 0", "minor 0"]),
    )
    rule(
        "an action that only holds the line against a headwind is not blamed",
        `const a = level("a", 58)
        await start([a], [switcher("up", a, 10)]); await pass(120, "a", -2, { up: 2 })`,
        ({ switched, alerts }) => expect([switched, alerts]).toEqual([["up 1"], []]),
    )
    rule(
        "an action that crashes gives way, is named with its error, and takes nothing down",
        `const a = level("a", 30)
        await start([a], [action("script", { run: () => { throw new Error("no valve") }, effects: [raises(a, 10)] }), switcher("spare", a, 10, 2)])
        await pass(55, "a", -1, { spare: 2 })`,
        ({ runs, alerts }) => {
            expect(runs("spare")[0][0]).toBeLessThan(1)
            expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["script keeps crashing (no valve)"])
        },
    )
    rule(
        "a function that hangs is started afresh, and named",
        `const food = upkeep("food", { everyMs: 10 * MINUTE })
        await start([food], [action("feed", { run: async () => { say("start"); await sleep(Infinity) }, effects: [raises(food, 50)] })])
        await pass(65)`,
        ({ said, alerts }) => {
            expect(said.length).toBeGreaterThan(2)
            expect(alerts.map(({ text }) => text.split(":")[0])).toEqual(["feed has no effect on food"])
        },
    )
})

describe("troubles", () => {
    const leak = (then: string) => `const a = level("a", 59), b = level("b", 45)
        troubles = [trouble("leak", { shows: lowers(a, 10), unless: raises(b, 5), advice: "mend it" })]
        await start([a, b], [switcher("drain", a, -10), switcher("up", b, 10)])
        await pass(20); ${then}`
    const opens = `await pass(8, "a", -2)`

    rule(
        "a sudden change that lasts is named once, within the hour, and clears as the reading comes back",
        leak(`${opens}; await pass(172); await pass(90, "a", 0.15)`),
        ({ alerts, clears }) => {
            expect(alerts.map(({ text }) => text)).toEqual([
                "leak suspected: a went from 59 to 43 u by itself; mend it",
            ])
            expect(alerts[0].minute).toBeLessThan(20 + 60)
            expect(clears.map(({ text, minute }) => [text, minute > 200 && minute < 260])).toEqual([["leak", true]])
        },
    )
    for (const [what, story] of Object.entries({
        "a slow drift": `await pass(90, "a", -0.2)`,
        "a change that is too small": `await pass(4, "a", -2)`,
        "a change the other way": `await pass(90, "a", -0.2); await pass(8, "a", 2)`,
        "a change that is on its way back": `${opens}; await pass(90, "a", 0.15)`,
        "a sensor's jump": `is.a = 43`,
        "a change across a gap in the readings": `is.a = NaN; await pass(5); is.a = 43`,
        "what the other reading explains": `for (let n = 0; n < 8; n++) { is.b += 1; await pass(1, "a", -2) }`,
        "what an action did": `is.a = 61; await pass(1); await pass(9, "a", -2)`,
        "what an output did on a person's word": `allActuators()[0].override("on"); ${opens}; allActuators()[0].override("auto")`,
    })) {
        rule(`${what} is none`, leak(`${story}; await pass(120); say(is.a < 60)`), ({ alerts, said }) =>
            expect([alerts.filter(({ text }) => text.startsWith("leak")), said]).toEqual([[], ["true"]]),
        )
    }
})

describe("modulators", () => {
    contrast(
        "arousal sets the pace: a stressed device reads its sensors more often",
        [50, 0].map(
            value => `const a = level("a", 50), b = level("b", ${value})
            await start([a, b], [switcher("upA", a, 10), switcher("upB", b, 10)])
            await pass(6); reads = 0; await pass(5); say(reads); say(mood().arousal)`,
        ) as [string, string],
        (content, stressed) => {
            expect(Number(content.said[1])).toBeLessThan(0.05)
            expect(Number(stressed.said[0])).toBeGreaterThan(2 * Number(content.said[0]))
        },
    )
    contrast(
        "the selection threshold rises with stress: a rival that wins in calm then has to wait",
        [50, 0].map(
            value => `const a = level("a", 39), b = level("b", 50), c = level("c", ${value})
            const actions = [switcher("upA", a, 10), switcher("upB", b, 10), switcher("upC", c, 10)]
            interlock(allActuators()[0], allActuators()[1])
            await start([a, b, c], actions); await pass(2); is.b = 17; await pass(2)`,
        ) as [string, string],
        (calm, stressed) => expect([calm.isOn("upB", 3.5), stressed.isOn("upB", 3.5)]).toEqual([true, false]),
    )
    rule(
        "pleasure teaches: of two actions that both work, the one that pleases more comes to be preferred",
        `const a = level("a", 39)
        await start([a], [switcher("weak", a, 10), switcher("strong", a, 10)])
        await pass(400, "a", -0.3, { weak: 0.8, strong: 3 }); say(mood().pleasure > 0)`,
        ({ switched, alerts, said }) => {
            expect(switched[0]).toBe("weak 1")
            expect(new Set(switched.slice(-8))).toEqual(new Set(["strong 1", "strong 0"]))
            expect([alerts, said]).toEqual([[], ["true"]])
        },
    )
    contrast(
        "competence is trust: after failures elsewhere, a second action joins the first sooner",
        [3, 0].map(
            rate => `const a = level("a", 50), b = level("b", 35)
            await start([a, b], [switcher("main", a, 10), switcher("spare", a, 10, 2), switcher("other", b, 10)])
            await pass(40, "b", ${-rate / 2}, { other: ${rate} }); is.b = 55; say(mood().competence)
            is.a = 12; await pass(15, "a", 0, { main: 1.5 })`,
        ) as [string, string],
        (able, helpless) => {
            expect(Number(able.said[0])).toBeGreaterThan(0.6)
            expect(Number(helpless.said[0])).toBeLessThan(0.4)
            expect(helpless.runs("spare")[0][0]).toBeLessThan(able.runs("spare")[0][0] - 2)
        },
    )
    rule(
        "habituation: a failure that keeps recurring alarms less",
        `const a = level("a", 0)
        await start([a], [switcher("up", a, 10)])
        await pass(11); say(mood().arousal); say(mood().pleasure); await pass(120); say(mood().arousal); say(mood().pleasure)`,
        ({ said }) => {
            const [arousal, pleasure, laterArousal, laterPleasure] = said.map(Number)
            expect(laterArousal).toBeLessThan(0.6 * arousal)
            expect(laterPleasure).toBeGreaterThan(0.6 * pleasure)
        },
    )
})
