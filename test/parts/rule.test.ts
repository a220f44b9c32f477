import { stories } from "./rig"

const told = stories()

told(
    "a pump runs from 6 over until 2 over, through a crash of its rule, and stops without a reading",
    `const gain = probe("gain", 5), pump = output("pump"), solar = rule(pump, { when: gain, above: 6, until: 2 })
    await start(solar); await sleep(MINUTE); log("6.5"); world.gain = 6.5; await sleep(5100)
    world.gain = 3; await sleep(MINUTE); solar.kill(); await sleep(5 * MINUTE); log("1.5"); world.gain = 1.5; await sleep(5100)
    world.gain = 5; await sleep(MINUTE); log("7"); world.gain = 7; await sleep(5100)
    world.gain = () => NaN; await sleep(MINUTE)`,
    ["6.5", "pump 1", "1.5", "pump 0", "7", "pump 1", /^! gain/, "pump 0"],
)

told(
    "a thermostat follows a setting, with hysteresis, while a switch enables it",
    `const air = probe("air", 19), heater = output("heater")
    const target = setting("target", { default: 20, range: [5, 30] }), heating = setting("heating", { default: true })
    await start(rule(heater, { when: air, below: target, hysteresis: 1, enabled: heating }))
    world.air = 20.5; await sleep(MINUTE); log("21.5"); world.air = 21.5; await sleep(5100)
    target.set(25); await sleep(5100); heating.next(); await sleep(5100)`,
    ["heater 1", "21.5", "heater 0", "heater 1", "heater 0"],
)

told(
    "a rule follows anything with a value, or a function, and a number is the level",
    `let dusk: number = 0.5, isWanted = false
    const lamp = output("lamp", { levels: true }), fan = output("fan")
    await start(rule(lamp, { when: { value: () => dusk } }), rule(fan, { when: () => isWanted }))
    dusk = undefined; await sleep(3000); isWanted = true; await sleep(5 * MINUTE)`,
    ["lamp 0.5", "lamp 0", "fan 1"],
)

told(
    "a rule that makes no sense is refused by name",
    `const air = probe("air", 19), fan = output("fan")
    await refusal(() => { rule(fan, { when: air, above: 6, until: 8 }) })
    await refusal(() => { rule(fan, { when: air, above: 6, below: 8 }) })
    await refusal(() => { rule(fan, { when: air, until: 8 }) })
    await refusal(() => { rule(fan, { when: undefined }) })
    await refusal(() => { rule(fan, { when: air, above: 6 }); rule(fan, { when: air, below: 2 }) })`,
    [
        "fan rule: until (8) must be under above (6)",
        /not both/,
        /need above or below/,
        /when needs a sensor/,
        /^fan: has two rules/,
    ],
)

told(
    "a setting takes what fits, as text too, and says why it refuses the rest",
    `const target = setting("target", { default: 20, range: [5, 30] }), away = setting("away", { default: false })
    const mode = setting("mode", { default: "ale", choices: ["ale", "lager", "on"] })
    log(target.set("21.5") + " " + away.set("on") + " " + mode.set("on"))
    log(target.set(31)); log(target.set(NaN)); log(target.set("2,5")); log(target.set("")); log(away.set("1")); log(mode.set("stout"))
    log(target.value() + " " + away.value() + " " + mode.value())`,
    [
        "undefined undefined undefined",
        "target: must be a number from 5 to 30, not 31",
        /not NaN$/,
        /not 2,5$/,
        /not $/,
        "away: must be on or off, not 1",
        "mode: must be one of ale, lager, on, not stout",
        "21.5 true on",
    ],
)

told(
    "a button steps a setting to its end, and then to its start",
    `const target = setting("target", { default: 37.25, range: [37, 37.55] }), mode = setting("mode", { default: "b", choices: ["a", "b"] })
    const seen: number[] = []
    for (let presses = 0; presses < 6; presses++) { target.next(); seen.push(target.value()) }
    mode.next(); log(seen.join(" ") + " " + mode.value())`,
    ["37.3 37.4 37.5 37.55 37 37.1 a"],
)

told(
    "a setting that makes no sense is refused by name",
    `await refusal(() => { setting("a", { default: 1 }) })
    await refusal(() => { setting("b", { default: 9, range: [0, 5] }) })
    await refusal(() => { setting("c", { default: "x", choices: ["y", "z"] }) })
    await refusal(() => { setting("d", { default: true }); setting("d", { default: true }) })`,
    [
        "a: a number needs a range",
        "b: the default must be a number from 0 to 5",
        "c: the default must be one of y, z",
        "d: two settings have this name",
    ],
)
