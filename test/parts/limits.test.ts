import { stories } from "./rig"

const told = stories()

told(
    "a cut-off acts within one reading, whatever the minimum on time, and lets go only past its hysteresis",
    `const water = probe("water", 29.9)
    const heater = output("heater", { minOnMs: HOUR, offAbove: { sensor: water, value: 30, hysteresis: 2 } })
    await start(); heater.command(1, FOR_EVER); await sleep(MINUTE)
    world.water = 30.1; await sleep(5100); log(heater.holdText())
    world.water = 28.5; await sleep(MINUTE); log(heater.blockedBy())
    world.water = 27.9; await sleep(5100)`,
    ["heater 1", "heater 0", "water has reached its cut-off at 30 °C", "cut-off", "heater 1"],
)

told(
    "a forgotten on stops at the cut-off, frees its partner, and calls a person once",
    `const air = probe("air", 25)
    const heater = output("heater", { offAbove: { sensor: air, value: 35 } }), fan = output("fan")
    interlock(heater, fan)
    await start(); heater.override("on"); fan.command(1, FOR_EVER); await sleep(MINUTE)
    world.air = 36; await sleep(10 * MINUTE); log(fan.isOn())
    heater.override("auto")`,
    [
        "heater 1",
        "heater 0",
        /^! heater override: .*forced on, but held off: air has reached/,
        "fan 1",
        "true",
        "! heater override cleared",
    ],
)

told(
    "a cut-off below a setting follows the setting, and holds while its sensor is absent",
    `const depth = probe("depth", 20), lowest = setting("lowest", { default: 10, range: [0, 50] })
    const pump = output("pump", { offBelow: { sensor: depth, value: lowest } })
    await start(); pump.command(1, FOR_EVER); await sleep(MINUTE)
    lowest.set(25); await sleep(5100); log(pump.blockedBy())
    lowest.set(15); await sleep(5100)
    world.depth = () => NaN; await sleep(50000); log(pump.holdText())`,
    ["pump 1", "pump 0", "cut-off", "pump 1", "pump 0", /^! depth/, "depth has no reading"],
)

told(
    "a mind's cut-off holds its output off while its sensor is absent",
    `const air = probe("air", 20), fan = output("fan"), lamp = output("lamp")
    addCutOff(fan, "below", { sensor: air, value: 10 }); addCutOff(lamp, "above", { sensor: air, value: 15 })
    await start(); fan.command(1, FOR_EVER); lamp.command(1, FOR_EVER)
    world.air = () => NaN; await sleep(5 * MINUTE)`,
    ["fan 1", /^(! air|fan 0)/, /^(! air|fan 0)/],
)

told(
    "a rationed output gets its share of the time, a whole trial at a time, and nothing at first",
    `const heater = output("heater")
    await start(); heater.ration(0.1, 90000); heater.override("on"); await sleep(14 * MINUTE); log(heater.blockedBy())
    await sleep(22 * MINUTE); log(Math.round(heater.onMs() / 1000))
    heater.liftRation(); await sleep(10 * MINUTE)`,
    ["blind", "heater 1", "heater 0", "heater 1", "heater 0", "200", "heater 1"],
)

told(
    "time on is weighted by level",
    `const lamp = output("lamp", { levels: true })
    await start(); lamp.command(1, 10000); await sleep(10000); lamp.command(0.25, 40000); await sleep(MINUTE)
    log(Math.round(lamp.onMs() / 1000))`,
    ["lamp 1", "lamp 0.25", "lamp 0", "20"],
)

told(
    "an override with a duration ends by itself, and one of no time changes nothing",
    `const pump = output("pump")
    await start(); pump.override("on", 90000); await sleep(89000); pump.override("off", 0); log(pump.overridden())
    await sleep(2000); log(pump.overridden())
    pump.override("off", 3 * HOUR); await sleep(179 * MINUTE); log(pump.overridden())
    await sleep(2 * MINUTE); log(pump.overridden())
    await refusal(() => { pump.override("on", -1) })`,
    ["pump 1", "on", "pump 0", "auto", "off", "auto", "pump: an override cannot last -1 ms"],
)

told(
    "an override with no end holds, and reminds once a day",
    `const pump = output("pump")
    await start(); pump.override("off"); await sleep(23.9 * HOUR); log("a day")
    await sleep(24 * HOUR); log("two days")
    await sleep(HOUR); pump.override("auto")`,
    [
        "a day",
        /^! pump override: the pump is still forced off/,
        "two days",
        /still forced off/,
        "! pump override cleared",
    ],
)

for (const fault of ["on", "later"]) {
    told(
        `an output that fails ${fault === "on" ? "only when switched on" : "only once it is on"} is named, until it has run`,
        `const heater = output("heater")
        await start(); broken.heater = "${fault}"; heater.command(1, FOR_EVER); await sleep(5 * MINUTE); log(activeAlerts().length)
        broken.heater = "mended"; await sleep(30000)`,
        ["! heater: the heater cannot be switched on (no answer); check its wiring", "1", "! heater cleared"],
    )
}

told(
    "a task renews a lease for as long as the actor that made it lives, and no longer",
    `const heater = output("heater")
    async function heat() { while (true) { heater.command(1); await sleep(5000) } }
    let starts = 0
    const mind = actor<void, void>({ init: async () => { if (starts++ === 0) await runTask(heat) }, handle: () => {} })
    await start(mind); await sleep(10 * MINUTE); log("crash"); mind.kill(); await sleep(10 * MINUTE)`,
    ["heater 1", "crash", /^! system: a task left by a crashed actor still commands the heater/, "heater 0"],
)

told(
    "an output that waits for a sensor starts as soon as the reading is back",
    `const air = probe("air", () => NaN), heater = output("heater", { requires: [air] })
    await start(); heater.command(1, FOR_EVER); world.air = 20
    while (air.value() === undefined) await sleep(100)
    await sleep(100); log(heater.isOn())`,
    ["heater 1", "true"],
)

told(
    "crashes that the part is not to blame for call nobody",
    `const heater = output("heater")
    await start()
    for (let count = 0; count < 5; count++) { heater.kill(); await sleep(2000) }`,
    [],
)

told(
    "a relay that stops answering says what it holds off, and only a release frees that",
    `const cooler = output("cooler"), heater = output("heater")
    interlock(cooler, heater)
    await start(); cooler.release(); broken.cooler = "all"; cooler.command(1, 1000); await sleep(100)
    heater.command(1, FOR_EVER); cooler.override("off"); await sleep(MINUTE); log(heater.holdText())
    cooler.release(); await sleep(5000)
    broken.cooler = undefined; await sleep(5000)`,
    [
        /^! cooler: the cooler cannot be switched \(.*held off: heater. If it is off, release it$/,
        "its interlock with the cooler",
        "! cooler cleared",
        /^! cooler: .*check its wiring$/,
        "heater 1",
        "! cooler cleared",
    ],
)

told(
    "a guard opens for an output that is stuck on, and neither the mind nor an override closes it",
    `const heater = output("heater"), mains = output("mains", { guards: [heater] })
    await start(); heater.markStuckOn("it heats while off"); await sleep(100)
    heater.clearStuckOn(); mains.override("on"); heater.command(1, FOR_EVER); await sleep(MINUTE); log(heater.holdText())
    heater.release(); await sleep(100)`,
    [
        "mains 1",
        "! heater: it heats while off",
        /^! heater: the mains is open, as the heater was stuck on/,
        "mains 0",
        "its guard, the mains, is open",
        "! heater cleared",
        "mains 1",
        "heater 1",
    ],
)

told(
    "a guard rides out a crash of the guarded, and opens for one that is on and does not answer",
    `const heater = output("heater"), mains = output("mains", { guards: [heater] })
    await start(); heater.command(1, FOR_EVER); await sleep(1000); heater.kill(); await sleep(10000)
    broken.heater = "all"; await sleep(15000)
    broken.heater = "mended"; await sleep(2000)`,
    [
        "mains 1",
        "heater 1",
        "heater 0",
        "heater 1",
        /^! heater: .*held off: mains/,
        "mains 0",
        "! heater cleared",
        "mains 1",
    ],
)

told(
    "a guard that reaches its own cut-off calls a person",
    `const water = probe("water", 25), heater = output("heater")
    output("mains", { guards: [heater], offAbove: { sensor: water, value: 33 } })
    await start(); world.water = 34; await sleep(10000)`,
    ["mains 1", "mains 0", /^! mains: the mains has opened: water has reached its cut-off at 33/],
)

told(
    "a watchdog is fed only while the outputs' actors are well, and is left low",
    `const heater = output("heater")
    let pulses = 0, level = 0
    feedWatchdog({ write: (next: number) => { pulses += level = next } })
    await sleep(5000); log(pulses)
    await start(); heater.command(1, FOR_EVER); pulses = 0; await sleep(10000); log(pulses)
    broken.heater = "all"; await sleep(15000); pulses = 0; await sleep(10000); log(pulses + " " + level)`,
    ["0", "heater 1", "10", /^! heater/, "0 0"],
)

told(
    "only an output that nothing would stop gets a warning",
    `const air = probe("air", 20), heater = output("heater", { requires: [air], minOffMs: 1000 }), mat = output("mat")
    output("pump", { maxRunMs: MINUTE }); output("valve", { dailyBudgetMs: HOUR }); output("lamp", { unlimited: true })
    output("mains", { guards: [mat], offAbove: { sensor: air, value: 40 } })
    addCutOff(output("fan"), "below", { sensor: air, value: 5 })
    warnOfUnstoppable()`,
    [/^nothing would stop the heater/],
)

told(
    "a cut-off or a guard that makes no sense is refused by name",
    `const air = probe("air", 20), heater = output("heater")
    await refusal(() => { output("a", { offAbove: { sensor: undefined, value: 1 } }) })
    await refusal(async () => await output("b", { offAbove: { sensor: air, value: 101 } }).start())
    await refusal(async () => await output("c", { offBelow: { sensor: air, value: 1, hysteresis: -1 } }).start())
    await refusal(async () => await output("d", { offBelow: { sensor: air, value: 30 }, offAbove: { sensor: air, value: 20 } }).start())
    await refusal(async () => await output("e", { guards: [heater], safe: 1 }).start())
    await refusal(() => { output("f", { guards: [heater] }) })`,
    [
        /^a: .*declared before/,
        /b: offAbove needs a value that air can read/,
        /c: .*hysteresis/,
        /d: .*never run/,
        /e: .*on when safe/,
        /^f: the heater has a guard/,
    ],
)
