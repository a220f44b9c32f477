import { stories } from "./rig"

const told = stories()

told(
    "a filter's NaN is no reading, and the filter starts afresh",
    `let poison = 0
    const air = probe("air", 20, { filters: [(value: number, isFirst: boolean) => isFirst ? value + (poison = 0) : value + poison] })
    await start(); poison = NaN; await sleep(20000); show(air); await sleep(MINUTE); show(air)`,
    ["20", "20"],
)

told(
    "a filter that never gives a number calls a person",
    `const air = probe("air", 20, { filters: [() => NaN] })
    await start(); await sleep(MINUTE); show(air)`,
    [/^! air: the air sensor gives no number after its filters/, "absent"],
)

/** A heater on a probe that reads in steps of 0.5, with a true value of `degrees` by the hours `t`. */
const coarse = (degrees: string) => `
    const water = probe("water", () => { const t = ds.millis() / HOUR; return Math.round(2 * (${degrees})) / 2 }, { periodMs: 30000 })
    const heater = output("heater", { requires: [water] })
    await start(); heater.command(1, FOR_EVER)`

told(
    "a probe that reads in steps of 0.5 is not stuck while a tank warms by a degree an hour",
    `${coarse("18.3 + t")}
    await sleep(4 * HOUR); log(water.step())`,
    ["heater 1", "0.5"],
)

told(
    "with its output's effect known, it is stuck once three steps' worth has not shown",
    `${coarse("18")}
    water.expectRate(2 / HOUR); await sleep(85 * MINUTE); log("not yet"); await sleep(10 * MINUTE)`,
    ["heater 1", "not yet", /^! water: the water sensor is stuck at 18/, "heater 0"],
)

told(
    "a quiet probe that climbs steeply and then rests is not taken for a noisy one that froze",
    `const depth = probe("depth", () => Math.min(90, 5 + Math.floor(ds.millis() / 5000)))
    await start(); await sleep(20 * MINUTE); show(depth)`,
    ["90"],
)

/** It swings by a degree every two hours, in steps of 0.1, but stands still for a while from the twelfth hour. */
const quiet = (stillHours: number) => `
    const water = probe("water", () => {
        const t = ds.millis() / HOUR, moving = t < 12 ? t : Math.max(12, t - ${stillHours})
        return Math.round(10 * (24 + Math.abs(moving - 2 * Math.floor(moving / 2) - 1))) / 10
    }, { periodMs: MINUTE })
    await start(); await sleep(16 * HOUR); show(water); await sleep(3 * HOUR)`

told("a quiet probe that is far stiller than it has ever been is doubted, and goes on serving", quiet(6), [
    /^! water: the water sensor may be frozen: it has read 25 °C for too long/,
    "25",
    "! water cleared",
])

told("a pause of two hours is not", quiet(2), ["25"])

told(
    "a probe that has always been still is not doubted",
    `const cellar = probe("cellar", () => 12, { periodMs: 5 * MINUTE })
    await start(); await sleep(30 * HOUR); show(cellar)`,
    ["12"],
)

told(
    "a derived reading follows its sources, serves as a cut-off, and is absent when one of them is",
    `const roof = probe("roof", 50), tank = probe("tank", 40)
    const gain = derived("gain", { from: [roof, tank], unit: "°C", range: [-100, 100], compute: (a, b) => a - b })
    const twice = derived("twice", { from: [gain], unit: "°C", range: [-200, 200], compute: a => 2 * a })
    const pump = output("pump", { offBelow: { sensor: gain, value: 2 } })
    show(gain); await start(); show(twice); pump.command(1, FOR_EVER); await sleep(100)
    world.tank = 49; await sleep(5100); world.tank = 40; await sleep(5100)
    world.roof = () => NaN; await sleep(50000); show(twice)
    await refusal(() => { gain.wire({ read: () => 1 }) })`,
    ["absent", "20", "pump 1", "pump 0", "pump 1", "pump 0", /^! roof/, "absent", /^gain: is made of other sensors/],
)

told(
    "a formula that throws or leaves its range is absent and named, and its source goes on",
    `const air = probe("air", 20)
    const odd = derived("odd", { from: [air], unit: "", range: [0, 25], compute: a => { if (a < 15) throw new Error("too cold"); return a } })
    await start(); world.air = 10; await sleep(5100); show(odd); show(air)
    world.air = 30; await sleep(5100); show(odd); world.air = 20; await sleep(30000); show(odd)`,
    [
        "! odd: the odd sensor fails (too cold); check its formula and its range",
        "absent",
        "10",
        "absent",
        "! odd cleared",
        "20",
    ],
)

const pair = (options: string) => `
    const left = probe("left", 25), right = probe("right", 25.8)
    const water = agreeing("water", [left, right], ${options})`

told(
    "two probes give their mean; a lasting disagreement calls a person, and the higher counts",
    `${pair("{ within: 1 }")}
    await start(); await sleep(5 * MINUTE); show(water)
    world.left = 22; await sleep(30000); show(water); await sleep(MINUTE)
    world.left = 25.4; await sleep(10000); show(water)`,
    [
        "25.4",
        "25.8",
        "! water: left reads 22 and right 25.8 °C; the higher counts. Check both",
        "! water cleared",
        "25.6",
    ],
)

told(
    "the lower can be the safer, and either probe trips a cut-off",
    `${pair('{ within: 1, safer: "lower" }')}
    const heater = output("heater", { offAbove: { sensor: water, value: 30 } })
    await start(); heater.command(1, FOR_EVER); world.right = 31; await sleep(10000); show(water)`,
    ["heater 1", "heater 0", "25"],
)

told(
    "one probe of two serves alone",
    `${pair("{ within: 1 }")}
    await start(); world.right = () => NaN; await sleep(MINUTE); show(water)
    world.left = () => NaN; await sleep(MINUTE); show(water)
    await refusal(() => { agreeing("x", [left, probe("damp", 1, { unit: "%" })], { within: 1 }) })`,
    [/^! right/, "25", /^! left/, "absent", "x: its probes read in °C and in %"],
)
