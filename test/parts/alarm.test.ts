import { stories } from "./rig"

const told = stories()

const tank = (degrees: string, options = "{}") => `
    const water = probe("water", ${degrees}), heater = output("heater", ${options})
    alarm("warmth", { sensor: water, below: 20, above: 32, raisedBy: [heater] })`

told(
    "a critical reading calls a person under its own name, says that the output is off already, and clears",
    `${tank("25")}
    await start(); world.water = 31.9; await sleep(10 * MINUTE)
    world.water = 33; await sleep(10 * MINUTE); world.water = 30; await sleep(10 * MINUTE)`,
    [
        "! warmth too high: water is 33 °C, above its critical 32; the heater is off already",
        "! warmth too high cleared",
    ],
)

told(
    "one spike is no emergency",
    `${tank("25")}
    await start(); world.water = 40; await sleep(5000); world.water = 25; await sleep(MINUTE)`,
    [],
)

told(
    "a contact calls at its first reading, as its remedy may open it again before the next",
    `const float = probe("float", () => level, { unit: "", range: [0, 1] }); let level = 0
    alarm("float", { sensor: float, above: 0.5 })
    await start(); await sleep(MINUTE); log("wet"); level = 1; await sleep(5000); level = 0; await sleep(10000)`,
    ["wet", /^! float too high/, "! float too high cleared"],
)

told(
    "with `while`, only readings at such times count, and the alert stands between them",
    `const flow = probe("flow", 0.1, { maxChangePerMinute: Infinity }); let isOpen = false
    alarm("flow", { sensor: flow, below: 1, while: () => isOpen })
    await start(); await sleep(MINUTE); log("open"); isOpen = true; await sleep(MINUTE)
    isOpen = false; world.flow = 5; await sleep(HOUR); log("open again"); isOpen = true; await sleep(MINUTE)`,
    ["open", /^! flow too low/, "open again", "! flow too low cleared"],
)

told(
    "it names an interlock, and speaks again only when something new holds the remedy back",
    `${tank("25")}
    const fan = output("fan"); interlock(heater, fan)
    await start(); fan.command(1, FOR_EVER); await sleep(100); world.water = 19; await sleep(HOUR)
    heater.override("off"); await sleep(HOUR)`,
    [
        "fan 1",
        /too low: .*the heater is held off: its interlock with the fan$/,
        /too low: .*held off: a person's override has it off$/,
    ],
)

told(
    "it names a budget",
    `${tank("25", "{ dailyBudgetMs: 0 }")}
    await start(); world.water = 19; await sleep(MINUTE)`,
    [/too low: .*the heater is held off: its daily budget is spent$/],
)

told(
    "a slow warm-up from cold is no emergency, but one that stalls is",
    `${tank("() => Math.min(10 + ds.millis() / HOUR, 15) + Math.random() / 20")}
    await start(); heater.command(1, FOR_EVER); await sleep(5 * HOUR); log("stalled"); await sleep(HOUR)`,
    ["heater 1", "stalled", /too low: water is 15 °C, below its critical 20; the heater is on$/],
)

told(
    "a warm-up that crosses the bound slowly, through its noise, calls nobody",
    `${tank("() => 19 + ds.millis() / HOUR + Math.random() / 5")}
    await start(); heater.command(1, FOR_EVER); await sleep(2 * HOUR)`,
    ["heater 1"],
)

told(
    "a reading that is critical from boot, with no remedy, calls at once",
    `${tank("40")}
    await start(); await sleep(10000)`,
    [/^! warmth too high/],
)

const flap = (name: string, times: number, awayMs: string) => `
    for (let count = 0; count < ${times}; count++) {
        raiseAlert("${name}", "loose"); await sleep(MINUTE); settleAlert("${name}"); await sleep(${awayMs})
    }`

told(
    "a fault that comes straight back stands as one alert until it has stayed away",
    `${flap("plug", 30, "2 * MINUTE")}
    log("mended"); await sleep(10 * MINUTE)`,
    ["! plug: loose", "! plug cleared", "! plug: loose", "mended", "! plug cleared"],
)

told(
    "so does one that comes back every hour, from its third time",
    `${flap("plug", 10, "HOUR")}
    log("mended"); await sleep(62 * MINUTE)`,
    ["! plug: loose", "! plug cleared", "! plug: loose", "! plug cleared", "! plug: loose", "mended", "! plug cleared"],
)

told(
    "faults that are hours apart are each told, and each cleared at once",
    flap("plug", 3, "3 * HOUR"),
    Array.from({ length: 3 }, () => ["! plug: loose", "! plug cleared"]).flat(),
)
