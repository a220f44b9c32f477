// What a person did on the page, as a scenario that `weensy sim` replays.
import { existsSync } from "node:fs"
import { join } from "node:path"
import type { Action } from "../session/action"
import { moved } from "../chaos/chaos"
import { InputError } from "../../support/input-error"
import { writeFile } from "../../support/write-file"
import { formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { SCENARIO_FOLDER } from "../scenario/find"
import { type Scenario, scenarioText, writtenAction } from "../scenario/scenario"
import type { ScenarioData } from "../scenario/schema"

export interface Deed {
    atMs: number
    action: Action
}

export interface Story {
    scenario: Scenario
    deeds: readonly Deed[]
    nowMs: number
}

/** The scenario's own steps and rules stay. Its expectations go, as they were written for a run left alone. */
export function storyText({ scenario, deeds, nowMs }: Story, name: string, root: string): string {
    // The last deed gets time to show its effect.
    const endMs = Math.max(nowMs, (deeds.at(-1)?.atMs ?? 0) + MINUTE_MS)
    const durationMs = Math.ceil(endMs / SECOND_MS) * SECOND_MS
    const steps = [...scenario.timeline.filter(entry => "action" in entry), ...deeds]
        .filter(({ atMs }) => atMs <= durationMs)
        .sort((a, b) => a.atMs - b.atMs)
        .map(({ atMs, action }) => ({ at: formatDuration(atMs), ...writtenAction(action) }))
    const { uptime, date, sensors, holdBack, world } = scenario.source.data as ScenarioData
    const always = (scenario.always?.source.data as ScenarioData | undefined)?.always
    const data = {
        name,
        duration: formatDuration(durationMs),
        uptime,
        date,
        seed: scenario.seed,
        sensors,
        holdBack,
        world,
        always,
        steps,
    }
    return scenarioText(moved(data, scenario.folder, join(root, SCENARIO_FOLDER)))
}

/** Writes into the project's scenarios, and never over a file. Gives the path from the project's folder. */
export function saveStory(story: Story, name: string, root: string): string {
    const words = name
        .replace(/\.ya?ml$/i, "")
        .toLowerCase()
        .match(/[\p{L}\p{M}\p{N}]+/gu)
    if (!words) throw new InputError("the name needs a letter or a digit")
    const file = `${SCENARIO_FOLDER}/${words.join("-")}.yaml`
    if (existsSync(join(root, file))) throw new InputError("this file is there already; choose another name", { file })
    writeFile(join(root, file), storyText(story, name, root))
    return file
}
