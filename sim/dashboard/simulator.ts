// `weensy sim --ui`: the player, its server and its watcher together.
import { formatDuration, LONGEST_DURATION_MS } from "../../support/duration"
import { type Scenario, scenarioFrom } from "../scenario/scenario"
import { Player, type PlayerOptions } from "./player"
import { type FileFlags, inputsOf, RunFiles } from "./run-files"
import { type Dashboard, serve } from "./server"
import { watchProject } from "./watch"

export interface SimulatorOptions extends Omit<PlayerOptions, "csv"> {
    port?: number
    files?: FileFlags
}

/** For a run with no scenario: each sensor reads its typical value, for as long as anyone watches. */
export function openEndedScenario(name: string): Scenario {
    return scenarioFrom({ name, duration: formatDuration(LONGEST_DURATION_MS) })
}

export async function serveSimulator(options: SimulatorOptions): Promise<Dashboard> {
    const scenario = options.readScenario()
    const files = new RunFiles(scenario, options.files ?? {})
    const player = await Player.open({ ...options, csv: files.csv })
    const server = await serve(player, options.port).catch(async error => {
        await player.close()
        throw error
    })
    const watcher = await watchProject(
        options.root,
        () => void player.reload().then(() => watcher.add(player.sources)),
        error => options.onNews?.(`edits may go unnoticed: ${error.message}`),
    )
    watcher.add([...player.sources, ...inputsOf(scenario).filter(file => /\.ya?ml$/i.test(file))])
    const playing = player.play()
    return {
        url: server.url,
        async close() {
            await watcher.close()
            await server.close()
            await player.close()
            await playing
            files.writeReport(player.status(), player.recording)
        },
    }
}
