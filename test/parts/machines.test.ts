import { stories } from "./rig"

const told = stories()

const CONTACT = `{ unit: "", range: [0, 1], periodMs: 500 }`

told(
    "a heater's pump leads and runs on, and each start of the pump gives a whole lead",
    `const pump = output("pump"), heater = output("heater", { minOnMs: MINUTE, runsWith: { output: pump, leadMs: 10_000, runOnMs: 20_000 } })
    await start(); log(heater.blockedBy())
    heater.command(1, FOR_EVER); await sleep(9900); log("lead"); await sleep(200)
    pump.override("off"); await sleep(50); log(heater.holdText())
    heater.override("on"); await sleep(MINUTE); pump.override("auto"); await sleep(9900); log("lead"); await sleep(200)
    heater.override("off"); await sleep(19_900); log("run-on"); await sleep(200)`,
    [
        "lead",
        ...["pump 1", "lead", "heater 1", "pump 0", "heater 0"],
        "it runs with the pump, which is held off: a person's override has it off",
        ...["pump 1", "lead", "heater 1", "heater 0", "run-on", "pump 0"],
    ],
)

told(
    "a heater is off within a second of its pump's crash, and never on with a pump that cannot be switched on",
    `const pump = output("pump"), heater = output("heater", { runsWith: { output: pump } })
    await start(); heater.command(1, FOR_EVER); await sleep(1000)
    pump.kill(); await sleep(900); log(heater.isOn()); broken.pump = "on"; await sleep(MINUTE)`,
    ["pump 1", "heater 1", /^(pump|heater) 0/, /^(pump|heater) 0/, "false", /^! pump: the pump cannot be switched on/],
)

told(
    "valves share a pump, which stops with the last of them, and does not run for one that is held off",
    `const pump = output("pump"), runsWith = { output: pump, leadMs: 1000 }
    const a = output("a", { runsWith }), b = output("b", { runsWith })
    await start(); b.override("off"); b.command(1, FOR_EVER); await sleep(5000); log("none")
    a.command(1, 5000); await sleep(2000); b.override("auto"); await sleep(5000); b.command(0); await sleep(100)`,
    ["none", "pump 1", "a 1", "b 1", "a 0", "b 0", "pump 0"],
)

told(
    "a pump that starts last never pushes against closed valves, not even for a person",
    `const pump = output("pump"), runsWith = { output: pump, leadMs: -2000 }
    const a = output("a", { runsWith }), b = output("b", { runsWith, maxRunMs: 27_000, minOffMs: HOUR })
    await start(); pump.override("on"); await sleep(1000); log(pump.holdText())
    a.command(1, 10_000); await sleep(1900); log("2 s"); await sleep(10_000); log("12 s"); await sleep(1000)
    pump.override("auto"); b.command(1, FOR_EVER); await sleep(19_000); log("19 s"); await sleep(MINUTE)
    a.command(1, FOR_EVER); await sleep(5000); pump.override("off"); await sleep(100)`,
    [
        "none of the outputs that it runs for is on",
        ...["a 1", "2 s", "pump 1", "pump 0", "12 s", "a 0"],
        ...["b 1", "pump 1", "pump 0", "19 s", "b 0"],
        ...["a 1", "pump 1", "pump 0", "a 0"],
    ],
)

told(
    "a heater waits for the flow that its pump makes, and stops without it, whoever asks",
    `let isClear = true
    const pump = output("pump"), flow = probe("flow", () => (pump.isOn() && isClear ? 1 : 0), ${CONTACT})
    const heater = output("heater", { minOnMs: HOUR, runsWith: { output: pump }, onlyWhile: flow })
    await start(); heater.override("on"); await sleep(2000)
    isClear = false; await sleep(600); log(heater.blockedBy() + ": " + heater.holdText())
    isClear = true; await sleep(600)`,
    ["pump 1", "heater 1", "heater 0", "condition: flow is off", "heater 1"],
)

told(
    "onlyWhile takes a switch, an output or a function, and no pump runs for a switch that is off",
    `let answer: () => boolean = () => true
    const allowed = setting("allowed", { default: false }), pump = output("pump")
    const a = output("a", { onlyWhile: allowed, runsWith: { output: pump } }), b = output("b", { onlyWhile: a }), c = output("c", { onlyWhile: () => answer() })
    await start(); a.command(1, FOR_EVER); b.command(1, FOR_EVER); await sleep(5000); log(a.blockedBy())
    allowed.set(true); await sleep(50); a.command(0); await sleep(50)
    c.command(1, FOR_EVER); await sleep(50); answer = () => { throw new Error("oops") }; await sleep(1000)`,
    ["condition", "pump 1", "a 1", "b 1", "a 0", /^(pump|b) 0/, /^(pump|b) 0/, "c 1", /^! c: .*fails \(oops\)/, "c 0"],
)

told(
    "outputs that could never run are refused",
    `const pump = output("pump"), later: Actuator = undefined
    await refusal(() => { output("a", { runsWith: { output: later } }) })
    await refusal(() => { output("b", { onlyWhile: later }) })
    await refusal(() => { output("c", { runsWith: { output: pump, leadMs: -1, runOnMs: 1 } }) })
    const d = output("d", { runsWith: { output: pump } })
    interlock(d, pump)
    await refusal(async () => await d.start())
    const well = output("well"), valve = output("valve", { runsWith: { output: well, leadMs: -1 }, onlyWhile: well })
    await refusal(async () => await valve.start())`,
    [
        /^a: runsWith needs an output that is declared before.*circle/,
        /^b: onlyWhile needs/,
        /^c: .*both be under 0/,
        /d waits for pump, with which it is interlocked/,
        /circle: valve waits for well waits for valve/,
    ],
)

told(
    "interlocked outputs are both off for a moment, or for the time that is given",
    `const up = output("up"), down = output("down"), hot = output("hot"), cold = output("cold")
    interlock(up, down); interlock(hot, cold, { deadMs: 3000 })
    await start(); await sleep(3000); up.command(1); hot.command(1); await sleep(100); log("reverse")
    down.command(1); cold.command(1); up.command(0); hot.command(0)
    await sleep(80); log("80 ms"); await sleep(2900); log(cold.blockedBy()); await sleep(100)`,
    ["up 1", "hot 1", "reverse", /^(up|hot) 0/, /^(up|hot) 0/, "80 ms", "down 1", "interlock", "cold 1"],
)

told(
    "a cut-off that cannot see holds the output off, however it came about, even one that is on when safe",
    `const air = probe("air", 20), heater = output("heater"), fan = output("fan", { safe: 1, offBelow: { sensor: air, value: 5 } })
    await start(); log("added"); addCutOff(heater, "above", { sensor: air, value: 30 })
    heater.override("on"); await sleep(MINUTE); world.air = () => NaN; await sleep(MINUTE)
    log(heater.blockedBy() + ": " + heater.holdText()); world.air = 20; await sleep(6000)`,
    [
        ...["fan 1", "fan 0", "fan 1", "added", "heater 1", /^(! air|.* 0)/, /^(! air|.* 0)/, /^(! air|.* 0)/],
        ...["sensor: air has no reading", "heater 1", "fan 1"],
    ],
)

told(
    "the alert about an output that is forced on ends when its cut-off does",
    `const air = probe("air", 31), heater = output("heater", { offAbove: { sensor: air, value: () => 30 } })
    await start(); heater.override("on"); await sleep(MINUTE); world.air = 25; await sleep(MINUTE)`,
    [/^! heater override: .*held off/, "heater 1", "! heater override cleared"],
)

told(
    "a timed override returns to the standing one",
    `const pump = output("pump")
    await start(); pump.command(1, FOR_EVER); await sleep(100); pump.override("off"); await sleep(100)
    pump.override("off", 5 * MINUTE); await sleep(10 * MINUTE); log(pump.overridden())
    pump.override("on", MINUTE); await sleep(100); pump.override("on", MINUTE); await sleep(2 * MINUTE); log(pump.overridden())
    pump.override("auto"); await sleep(100); pump.override("off", MINUTE); await sleep(2 * MINUTE); log(pump.overridden())`,
    ["pump 1", "pump 0", "off", "pump 1", "pump 0", "off", "pump 1", "pump 0", "pump 1", "auto"],
)

told(
    "three longest runs in a row call a person, and two and a shorter one do not",
    `const pump = output("pump", { maxRunMs: 67_000, minOffMs: 10_000 })
    await start(); pump.command(1, 170_000); await sleep(5 * MINUTE); log("again")
    pump.command(1, 230_000); await sleep(5 * MINUTE)`,
    [
        ...["pump 1", "pump 0", "pump 1", "pump 0", "pump 1", "pump 0", "again"],
        ...[
            "pump 1",
            "pump 0",
            "pump 1",
            "pump 0",
            "pump 1",
            /^! pump: the pump keeps reaching its longest run/,
            "pump 0",
        ],
        ...["pump 1", "! pump cleared", "pump 0"],
    ],
)

told(
    "an alarm gives a flow time to start, and then calls for one that stays away",
    `const pump = output("pump"), flow = probe("flow", () => (pump.isOn() && ds.millis() - pump.switchedMs() > world.late ? 1 : 0), ${CONTACT})
    alarm("flow", { sensor: flow, below: 0.5, while: pump })
    await start(); world.late = 3000; pump.command(1, 30_000); await sleep(MINUTE)
    world.late = HOUR; pump.command(1, 30_000); await sleep(MINUTE)`,
    ["pump 1", "pump 0", "pump 1", "! flow too low: flow is 0, below its critical 0.5", "pump 0"],
)

told(
    "a rule waits, runs on through its own crash, and stands back at once for a countdown",
    `const damp = probe("damp", 60, { periodMs: 1000 }), fan = output("fan"), quiet = countdown("quiet", { forMs: 10_000 })
    const airing = rule(fan, { when: damp, above: 70, afterMs: 30_000, runOnMs: () => MINUTE, unless: quiet })
    await start(airing); world.damp = 75; await sleep(20_000); world.damp = 60; await sleep(5000)
    world.damp = 75; await sleep(29_000); log("29 s"); await sleep(2100)
    quiet.start(); await sleep(50); log(quiet.value()); await sleep(9900); log("10 s"); await sleep(100)
    world.damp = 60; await sleep(30_000); airing.kill(); await sleep(29_000); log("59 s"); await sleep(2100)`,
    ["29 s", "fan 1", "fan 0", "true", "10 s", "fan 1", "59 s", "fan 0"],
)

told(
    "a rule on a function acts within a tenth of a second of a setting, or of the reading of a contact",
    `const go = setting("go", { default: false }), lid = probe("lid", () => 0, { unit: "", range: [0, 1], periodMs: 30_000 }), motor = output("motor")
    await start(rule(motor, { when: () => go.value() && lid.value() === 0 })); await sleep(300)
    go.set(true); await sleep(50); log("set"); world.lid = () => 1; lid.readSoon(); await sleep(50); log("read")`,
    ["motor 1", "set", "motor 0", "read"],
)

told(
    "a cycle gives so long in every period, and a countdown can be started anew or cancelled",
    `const fan = output("fan"), wait = countdown("wait", { forMs: 10_000 })
    await start(rule(fan, { when: cycle({ forMs: 3000, everyMs: 10_000 }) })); await sleep(27_500); log(Math.round(fan.onMs() / 100))
    fan.override("off"); wait.start(); await sleep(8000); wait.start(); await sleep(8000); log(Math.round(wait.leftMs() / 1000))
    wait.cancel(); log(wait.value())`,
    ["fan 1", "fan 0", "fan 1", "fan 0", "fan 1", "fan 0", "90", "2", "false"],
)

told(
    "a baseline shows a quick rise, and takes in a slow one",
    `const damp = probe("damp", 50), extra = baseline("extra", { of: damp, overMs: HOUR })
    await start(); await sleep(HOUR); log(Math.round(extra.value()) + 0)
    world.damp = 70; await sleep(MINUTE); log(Math.round(extra.value())); await sleep(59 * MINUTE); log(Math.round(extra.value()))`,
    [/^-?0$/, "20", "7"],
)

told(
    "a dose takes its time by the stated rate, waits out a limit, and is given up if that lasts",
    `const rate = setting("rate", { default: 60, range: [1, 100] }), doser = output("doser", { delivers: { perMinute: rate, unit: "mL" } })
    await start(); doser.dose(5); await sleep(2000); doser.override("off", 9000); await sleep(MINUTE); log(Math.round(doser.onMs() / 100))
    rate.set(30); doser.dose(5); await sleep(MINUTE); log(Math.round(doser.onMs() / 100))
    doser.override("off"); doser.dose(5); await sleep(15 * MINUTE); doser.override("auto"); await sleep(MINUTE)`,
    [
        "doser 1",
        "doser 0",
        "doser 1",
        "doser 0",
        "50",
        "doser 1",
        "doser 0",
        "150",
        /^! doser: a dose .* not completed: a person/,
    ],
)

told(
    "a meter ends a dose when the volume has passed, and a dead one ends it in twice the time",
    `const meter = probe("meter", () => (world.valve.isOn() ? world.rate : 0), { unit: "L/min", maxChangePerMinute: Infinity, stuckAfterMs: Infinity })
    const valve = (world.valve = output("valve", { delivers: { perMinute: 10, unit: "L", meter } }))
    await start(); world.rate = 15; valve.dose(10); await sleep(5 * MINUTE); log(Math.round(valve.onMs() / 2000) * 2)
    world.rate = 0; valve.dose(10); await sleep(5 * MINUTE); log(Math.round(valve.onMs() / 2000) * 2)`,
    ["valve 1", "valve 0", "40", "valve 1", "valve 0", /^! valve: meter shows less than half/, "160"],
)

told(
    "two probes that agree are both told how late their outputs move them",
    `const left = probe("left", 20), right = probe("right", 20)
    for (const part of [left, right]) part.expectRate = (perMs: number, lateMs?: number) => log(lateMs)
    agreeing("both", [left, right], { within: 1 }).expectRate(0.001, 90_000)`,
    ["90000", "90000"],
)

told(
    "a cover that makes no sense is refused",
    `const up = output("up"), down = output("down"), later: Sensor = undefined
    await refusal(() => { cover("a", { open: up, close: up, travelMs: 9000 }) })
    await refusal(() => { cover("b", { open: up, close: down, travelMs: 30 }) })
    await refusal(() => { cover("c", { open: up, close: down, travelMs: 9000, opened: later }) })
    await refusal(() => { cover("d", { open: up, close: down, travelMs: 9000 }); cover("e", { open: up, close: down, travelMs: 9000 }) })`,
    [/two different outputs/, /in milliseconds/, /opened needs a sensor/, /drives another cover/],
)
