// The need loop against a thermostat, on the same parts in the same weather; and what a decision costs.
import { codeBytes, type Program } from "../tools/compile/program"
import { contest, controller, FAULTS, HOUR_MS, type Outcome, type Trial, WEEKS } from "./mind/contest"
import { floor, KWH_PER_DEGREE_HOUR } from "./mind/floor"
import { NEWS, opcodesPerDecision } from "./mind/opcodes"

const WEEK_HOURS = 168
const FAULT_HOURS = 48
const ANSWER_MS = 2 * HOUR_MS
const MOTIVES = [1, 3, 8]

const COLUMNS = {
    degreeHours: ["°C·h", 1],
    dampPercentHours: ["damp %·h", 1],
    soilPercentHours: ["soil %·h", 0],
    energyKwh: ["kWh", 1],
    waterLitres: ["litres", 0],
    switchings: ["switchings", 0],
} as const
type Column = keyof typeof COLUMNS
const KEYS = Object.keys(COLUMNS) as Column[]

type Pair = [mind: Outcome, thermostat: Outcome]

const printRow = (cells: string[]): void => console.log(`| ${cells.join(" | ")} |`)
const sum = (pairs: Pair[], side: number, key: Column): number => pairs.reduce((all, pair) => all + pair[side][key], 0)

function printHead(title: string, last: string): void {
    const names = ["run", ...KEYS.map(key => COLUMNS[key][0]), last]
    console.log(`\n${title}. Each cell is need loop / thermostat.\n`)
    printRow(names)
    printRow(names.map(() => "---"))
}

function printPairs(name: string, pairs: Pair[], last: string): void {
    const cell = (key: Column): string => [0, 1].map(side => sum(pairs, side, key).toFixed(COLUMNS[key][1])).join(" / ")
    printRow([name, ...KEYS.map(cell), last])
}

function printTotal(pairs: Pair[]): void {
    const change = (key: Column): string => {
        const percent = 100 * (sum(pairs, 0, key) / sum(pairs, 1, key) - 1)
        return `${COLUMNS[key][0]} ${percent < 0 ? "" : "+"}${percent.toFixed(1)} %`
    }
    printPairs("all", pairs, (["degreeHours", "energyKwh", "switchings"] as const).map(change).join(", "))
}

function printFloor(trials: Trial[], pairs: Pair[]): void {
    const floors = trials.map(floor)
    const [degreeHours, frugalKwh] = (["degreeHours", "energyKwh"] as const).map(key =>
        floors.reduce((all, each) => all + each[key], 0),
    )
    // What comfort could be won in one run may be spent on saving energy in another.
    const energyKwh = frugalKwh - KWH_PER_DEGREE_HOUR * (sum(pairs, 1, "degreeHours") - degreeHours)
    const under = (value: number, key: Column): string =>
        `${value.toFixed(1)} ${COLUMNS[key][0]}, ${(100 * (1 - value / sum(pairs, 1, key))).toFixed(1)} % under the thermostat`
    console.log(`\nThe floor, at any energy: ${under(degreeHours, "degreeHours")}`)
    console.log(`The floor, at the thermostat's comfort: ${under(energyKwh, "energyKwh")}`)
}

function naming({ alerts, firstUseMs }: Outcome, broken: string): string {
    if (firstUseMs === undefined) return "part never used"
    const call = alerts.find(({ t, text }) => t >= firstUseMs && text.includes(broken))
    const others = alerts.length - Number(!!call)
    return (
        (call ? `${Math.round((call.t - firstUseMs) / 60_000)} min` : "not named") + (others ? `; ${others} more` : "")
    )
}

export async function run(play: (program: Program, trial: Trial) => Promise<Outcome> = contest): Promise<void> {
    const [mind, thermostat] = [controller("."), controller("examples/thermostat")]
    const both = async (trial: Trial): Promise<Pair> => [await play(mind, trial), await play(thermostat, trial)]
    const faults = Object.entries(WEEKS).flatMap(([week, world]) =>
        Object.entries(FAULTS).map(([fault, broken]) => ({
            name: `${week}, ${fault}`,
            world,
            broken,
            hours: FAULT_HOURS,
        })),
    )

    console.log("Opcodes of a decision with 8 needs and 16 actions; the VM allows 131,072 without a yield.\n")
    printRow(["since the decision before", ...MOTIVES.map(count => `${count} of 8 needs ask`)])
    printRow(["---", ...MOTIVES.map(() => "---")])
    for (const news of NEWS) printRow([news, ...MOTIVES.map(count => String(opcodesPerDecision(count, news)))])

    printHead("Two days with a fault that nobody repairs", "alert, from the part's first use")
    const unattended: Pair[] = []
    for (const { name, ...trial } of faults) {
        unattended.push(await both(trial))
        printPairs(name, unattended.slice(-1), naming(unattended.at(-1)![0], trial.broken))
    }
    printTotal(unattended)
    printFloor(faults, unattended)

    printHead("A healthy week", "alerts")
    const healthy: Pair[] = []
    for (const [week, world] of Object.entries(WEEKS)) {
        healthy.push(await both({ world, hours: WEEK_HOURS }))
        printPairs(week, healthy.slice(-1), String(healthy.at(-1)![0].alerts.length))
    }
    printTotal(healthy)

    printHead("The same faults, repaired two hours after an alert names them", "change")
    const attended: Pair[] = []
    for (const [index, trial] of faults.entries()) {
        const [alone, rival] = unattended[index]
        const isNamed = alone.alerts.some(({ text }) => text.includes(trial.broken))
        const { world, broken, hours } = trial
        attended.push([isNamed ? await play(mind, { world, broken, hours, answerMs: ANSWER_MS }) : alone, rival])
    }
    printTotal(attended)

    const own = [...healthy, ...unattended].map(([outcome]) => outcome)
    const speeds = healthy.map(([{ speed }]) => Math.round(speed))
    console.log(
        `\nThe greenhouse's test build: ${codeBytes(mind)} bytes of code (the thermostat's: ${codeBytes(thermostat)})`,
    )
    console.log(`Most live heap in any run: ${Math.max(...own.map(({ heapBytes }) => heapBytes))} bytes`)
    console.log(`Most flash writes in a healthy week: ${Math.max(...healthy.map(([{ flashWrites }]) => flashWrites))}`)
    console.log(`Times real time, by processor time, in the healthy weeks: ${speeds.join(", ")}`)
}
