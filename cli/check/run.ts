// `weensy check`: walks a person through the wiring of a board.
import { relative } from "node:path"
import { intro, log, outro } from "@clack/prompts"
import { kindOf } from "../../sim/check/mistakes"
import { projectBoard } from "../../sim/trial/build"
import { InputError } from "../../support/input-error"
import { printable, VERDICT_MARKS } from "../../support/terminal"
import { checkPhone } from "../../tools/check/phone"
import { type Result, Results } from "../../tools/check/results"
import { walkThrough } from "../../tools/check/steps"
import { readLocalSettings } from "../../tools/project/network-settings"
import { loadProject } from "../../tools/project/project"
import type { FlashOptions } from "../flash"
import { type Place, RealBoard, rehearsal } from "./places"
import { Interrupted, TerminalPerson } from "./terminal-person"

const INTERRUPTED = 130

export interface CheckOptions extends Omit<FlashOptions, "log"> {
    rehearse?: boolean
    /** Each is `KIND` or `KIND:PART`. */
    mistakes: string[]
}

function describe({ subject, text }: Result): string {
    return printable(`${subject}: ${text}`)
}

function show(result: Result): void {
    const say = { passed: log.success, skipped: log.warn, failed: log.error }[result.verdict]
    say(describe(result))
}

function summary({ all }: Results): string {
    const lines = (verdict: Result["verdict"]): string[] =>
        all
            .filter(result => result.verdict === verdict)
            .flatMap(result => [
                `${VERDICT_MARKS[verdict]} ${describe(result)}`,
                ...(result.remedy ? [`        ${result.remedy}`] : []),
            ])
    return ["What was found:", ...lines("passed"), ...lines("skipped"), ...lines("failed")].join("\n")
}

/** The wiring file, and then the project's other sources, in which it may have some of its lines. */
function ownFiles(root: string, file: string, { program }: Place): string[] {
    const files = program.sources.map(source => relative(root, source))
    return [...new Set([file, ...files.filter(each => !/^\.|node_modules|^src.(drivers|check)\b/.test(each))])]
}

/** Gives the exit status: 1 for a mistake in the wiring, and 2 if the check could not be made. */
export async function check(options: CheckOptions): Promise<number> {
    const { root, board, mistakes } = options
    const project = loadProject(root)
    const { file } = projectBoard(project, board)
    const settings = readLocalSettings(root)
    mistakes.forEach(kindOf)
    const isRehearsal = options.rehearse || mistakes.length > 0
    if (isRehearsal && options.port !== undefined)
        throw new InputError("a rehearsal uses no board, so leave out --port")
    if (!process.stdin.isTTY) throw new InputError("weensy check asks questions, so it needs a terminal")

    intro(`${isRehearsal ? "Rehearsing the check of" : "Checking"} the wiring in ${file}`)
    log.step("Building.")
    const place: Place = isRehearsal
        ? rehearsal(project, board, mistakes)
        : new RealBoard(project, { ...options, log: line => log.message(line) })
    const results = new Results(root, ownFiles(root, file, place), show)
    const stop = new AbortController()
    const stopped = new Promise<never>((_, reject) =>
        stop.signal.addEventListener("abort", () => reject(stop.signal.reason)),
    )
    process.once("SIGINT", () => stop.abort(new Interrupted()))
    const person = new TerminalPerson(stop.signal)

    const hasMistake = (): boolean => results.all.some(({ verdict }) => verdict === "failed")
    let isWiringSound = false
    const walk = async (): Promise<number> => {
        const question =
            "Unplug every load: heaters, pumps, lamps, a fridge. Keep the relays powered. Are the loads unplugged?"
        if (!(await person.confirm(question, { startsAtNo: true })))
            throw new InputError("the check switches every output, so unplug the loads, and run it again")
        const checked = await place.begin(error => stop.abort(error))
        await checked.greet()
        person.tell("The firmware is stopped, and every output is held safe.")
        await walkThrough({ wiring: place.wiring, board: checked, person, results, hands: place.hands })
        const isSound = !hasMistake()
        for (const result of await checkPhone(settings, person)) results.add(result)
        // A message that does not arrive is no reason to keep the firmware off the board.
        isWiringSound = isSound
        return hasMistake() ? 1 : 0
    }
    const status = await Promise.race([walk(), stopped]).catch((error: unknown) => {
        if (!(error instanceof Interrupted || error instanceof InputError)) throw error
        log.error(error instanceof InputError ? error.message : "Interrupted.")
        return error instanceof InputError ? 2 : INTERRUPTED
    })
    process.removeAllListeners("SIGINT").once("SIGINT", () => {
        outro(`Interrupted. The board may NOT run its firmware; put it back with "weensy flash --board ${board}".`)
        process.exit(INTERRUPTED)
    })
    if (results.all.length > 0) log.message(summary(results))
    const { state, isWell } = await place.end(results, isWiringSound)
    outro(state)
    return status === 0 && !isWell ? 1 : status
}
