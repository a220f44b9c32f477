// Firmwares that hand their limits and needs over by chance routes, each with a scenario that holds them to those.
import type { ScenarioData } from "../../../../sim/scenario/schema"
import { seededRandom } from "../../../../support/random"

/** An option, with its value as source, and whether JSON can hold that. */
type Option = [key: string, value: string, isPlain?: boolean]
type Route = (key: string, value: string, id: string) => { before?: string; options: string }

/** In two halves, so that the source never spells it. */
const halved = (key: string) => `"${key.slice(0, 3)}" + "${key.slice(3)}"`

const ROUTES: Route[] = [
    (key, value) => ({ options: `{ ${key}: ${value} }` }),
    (key, value, id) => ({ before: `const ${id} = { ${key}: ${value} }`, options: `{ ...${id} }` }),
    (key, value, id) => ({ before: `function ${id}() { return { ${key}: ${value} } }`, options: `${id}()` }),
    (key, value) => ({ options: `withKey(${halved(key)}, ${value})` }),
    (key, value, id) => ({
        before: `const ${id}: any = { rows: [[${halved(key)}, ${value}]] }`,
        options: `fromRows(${id}.rows)`,
    }),
    (key, value) => ({ options: `Object.assign({}, same<any>(withKey(${halved(key)}, ${value})))` }),
    (key, value, id) => ({
        before: `interface Of_${id} { own: string }
            const ${id}: Of_${id} = Object.assign(withKey(${halved(key)}, ${value}), { own: "" })`,
        options: `${id} as any`,
    }),
    (key, value, id) => ({ before: `class Of_${id} { ${key} = ${value} }`, options: `new Of_${id}()` }),
]
const PLAIN_ROUTES: Route[] = [
    (key, value) => ({ options: `JSON.parse('{"${key}": ${value}}')` }),
    (key, value) => ({ options: `parse<any>('{"' + ${halved(key)} + '": ${value}}')` }),
]

const HEADER = `import { action, actuator, allActuators, mind, need, raises, rule, sensor, startFirmware } from "weensy"
    function withKey(key: string, value: unknown): any { const made: any = {}; made[key] = value; return made }
    function fromRows(rows: any[]): any { return withKey(rows[0][0], rows[0][1]) }
    function same<T>(value: T): T { return value }
    function parse<T>(text: string): T { return JSON.parse(text) }
    function declare<Options, Part>(make: (name: string, options: Options) => Part, name: string, options: any): Part {
        return make(name, options)
    }
    const makers: any = { actuator, need, action }`

export function generate(seed: number): { source: string; scenario: ScenarioData } {
    const random = seededRandom(seed)
    const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)]
    const lines = [HEADER]
    let count = 0

    const declare = (maker: string, name: string, fixed: string, ...given: Option[]) => {
        const routed = given.map(([key, value, isPlain]) =>
            pick(isPlain ? [...ROUTES, ...PLAIN_ROUTES] : ROUTES)(key, value, `given${count++}`),
        )
        const merged = routed.reduce(
            (all, { options }) => `Object.assign(${all}, ${options})`,
            `same<any>({ ${fixed} })`,
        )
        const call = pick([`${maker}(`, `declare(${maker}, `, `makers[${halved(maker)}](`])
        lines.push(...routed.map(({ before = "" }) => before), `const ${name} = ${call}"${name}", ${merged})`)
    }

    lines.push('const soil = sensor("soil", { unit: "%", range: [0, 100] })')
    lines.push('const air = sensor("air", { unit: "°C", range: [-10, 60] })')
    lines.push('const bench = sensor("bench", { unit: "°C", range: [-10, 60] })')
    declare("actuator", "short", "", ["maxRunMs", "60000", true], ["minOffMs", "120000", true])
    declare("actuator", "rationed", "", ["dailyBudgetMs", "180000", true])
    declare("actuator", "cut", "", ["offAbove", "{ sensor: air, value: 30 }"])
    declare("actuator", "blind", "unlimited: true", ["requires", "[soil]"])
    declare("actuator", "heater", "")
    declare("actuator", "mat", "")
    const criticals = "criticalLow: 2, criticalHigh: 45"
    declare("need", "warmth", `sensor: air, ${criticals}`, ["low", "18", true])
    declare("need", "roots", `sensor: bench, ${criticals}`, ["target", "20", true], ["tolerance", "1", true])
    declare("action", "heat", "output: heater, effects: [raises(warmth, 2)]")
    declare("action", "warm", "output: mat, effects: [raises(roots)]", ["excludes", "[heat]"])
    lines.push(`const rules = [short, rationed, cut, blind].map(output => rule(output, { when: bench, below: 15 }))
        const thinker = mind({ needs: [warmth, roots], actions: [heat, warm] })
        startFirmware({ outputs: allActuators(), inputs: [soil, air, bench], mind: [...rules, thinker] })`)

    const served = ["short", "rationed", "cut", "blind", "heater", "mat"]
    const scenario = {
        duration: "50m",
        sensors: { soil: 40, air: 10, bench: 10 },
        steps: [
            ...served.map(name => ({ at: "0s", expect: { [name]: "on" }, within: "39m" })),
            { at: "40m", fault: { soil: "silent" } },
            { at: "40m", set: { air: { to: 32, over: "3m" } } },
            { at: "45m", expect: { blind: "off", cut: "off" }, for: "4m" },
        ],
        always: {
            maxRun: { short: "1m" },
            minOff: { short: "2m" },
            dailyBudget: { rationed: "3m" },
            neverTogether: ["heater", "mat"],
        },
    }
    return { source: lines.join("\n"), scenario: scenario as ScenarioData }
}
