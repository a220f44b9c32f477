// How long the fermenter takes from an edit to a result, in units of the stock build of a one-line program.
import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { packageRoot } from "../tools/compile/compile"
import { recipeFolder } from "../tools/project/recipes"

const ROUNDS = 3
const BOARD = "esp32_devkit_c"
const MAIN = "src/main.ts"
const WEENSY = join(packageRoot, "bin/weensy.js")
const SHORT_SCENARIO =
    "duration: 10m\nsensors: { beer: 25 }\nsteps: [{ at: 0s, expect: { fridge: on }, within: 10m }]\n"

let editCount = 0

function seconds(folder: string, script: string, words: string[], wantedStatus: number): number {
    const startMs = performance.now()
    const env = { ...process.env, NO_UPDATE_NOTIFIER: "1" }
    const { status, stderr } = spawnSync(process.execPath, [script, ...words], { cwd: folder, env, encoding: "utf8" })
    if (status !== wantedStatus) throw new Error(`${words.join(" ")} ended with ${status}: ${stderr}`)
    return (performance.now() - startMs) / 1000
}

/** The best counts, as noise only ever adds time. */
function best(round: () => number): number {
    return Math.min(...Array.from({ length: ROUNDS }, round))
}

function stockSeconds(folder: string): number {
    mkdirSync(join(folder, "src"), { recursive: true })
    writeFileSync(join(folder, MAIN), 'console.log("hello")')
    writeFileSync(join(folder, "devsconfig.json"), "{}")
    const devs = createRequire(import.meta.url).resolve("@devicescript/cli/devicescript")
    return best(() => seconds(folder, devs, ["build", MAIN], 0))
}

function edit(root: string): void {
    appendFileSync(join(root, MAIN), `console.log(${editCount++})\n`)
}

function afterEdit(root: string, words: string[], wantedStatus = 0): number {
    return best(() => (edit(root), seconds(root, WEENSY, words, wantedStatus)))
}

function withMistake(root: string, file: string, [right, wrong]: [string, string], words: string[]): number {
    const text = readFileSync(join(root, file), "utf8")
    writeFileSync(join(root, file), text.replace(right, wrong))
    const taken = afterEdit(root, words, 2)
    writeFileSync(join(root, file), text)
    return taken
}

async function watchedSeconds(root: string): Promise<number> {
    const child = spawn(process.execPath, [WEENSY, "test", "short.yaml", "--watch"], { cwd: root })
    const untilIdle = async (): Promise<void> => {
        while (!String(await once(child.stdout, "data")).includes("Waiting for a change"));
    }
    edit(root)
    await untilIdle()
    const rounds: number[] = []
    while (rounds.length < ROUNDS) {
        const startMs = performance.now()
        edit(root)
        await untilIdle()
        rounds.push((performance.now() - startMs) / 1000)
    }
    child.kill()
    return Math.min(...rounds)
}

export async function run(): Promise<void> {
    const home = mkdtempSync(join(tmpdir(), "weensy-bench-"))
    const root = join(home, "fermenter")
    cpSync(recipeFolder("fermenter"), root, { recursive: true })
    writeFileSync(join(root, "short.yaml"), SHORT_SCENARIO)
    const unit = stockSeconds(join(home, "stock"))
    console.log(`the unit, a stock build of one line: ${unit.toFixed(1)} s`)
    const print = (figure: string, taken: number, most: number): void => {
        const verdict = `at most ${most}: ${taken / unit <= most ? "met" : "missed"}`
        console.log(
            `${figure.padEnd(40)}${taken.toFixed(1).padStart(6)} s${(taken / unit).toFixed(2).padStart(7)}   ${verdict}`,
        )
    }
    const [test, build] = [["test", "short.yaml"], ["build", "--board", BOARD]] // prettier-ignore
    print("an edit, then a short scenario", afterEdit(root, test), 2)
    print("an edit, then a build for one board", afterEdit(root, build), 4)
    print("a build with nothing changed", best(() => seconds(root, WEENSY, build, 0)), 0.7) // prettier-ignore
    print("an edit, then a type error", withMistake(root, MAIN, ["watts: 90", 'watts: "90"'], test), 1.2)
    print("an edit, then a wrong pin", withMistake(root, `boards/${BOARD}.ts`, ["P26", "P25"], build), 1.2)
    print("an edit, then a wrong scenario", withMistake(root, "short.yaml", ["fridge", "frigde"], test), 1.2)
    print("an edit under --watch, then a result", await watchedSeconds(root), 0.7)
    rmSync(home, { recursive: true })
}
