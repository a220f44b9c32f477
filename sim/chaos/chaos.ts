// Runs a scenario's rules against seeded trouble, and boils a failure down to a scenario of its own.
import { isAbsolute, relative } from "node:path"
import { formatDuration } from "../../support/duration"
import { type Check, runScenario, type RunResult } from "../scenario/run"
import { relativeTo, type Scenario, scenarioFrom, settingOf, writtenAction } from "../scenario/scenario"
import type { ScenarioData } from "../scenario/schema"
import { makeWorld } from "../scenario/setting"
import type { Firmware } from "../session/firmware-view"
import { Session } from "../session/session"
import type { Rig } from "../targets/target"
import { type Mischief, MISCHIEF } from "./kinds"
import { type Incident, makeMischief } from "./mischief"
import { shrink, type Trial } from "./shrink"

/** For a scenario that states no rules: what weensy promises of any firmware, and of its companions and covers. */
function defaultRules({ companions, covers }: Firmware): ScenarioData["always"] {
    return {
        safeAfterCrash: "1s",
        safeAtBoot: "1s",
        overrideHolds: "1s",
        noPanic: true,
        ...(companions.size > 0 && { onlyWith: Object.fromEntries(companions) }),
        ...(covers.size > 0 && { neverTogether: [...covers.values()] }),
    }
}

export interface ChaosOptions {
    seed: number
    durationMs: number
    kinds?: readonly Mischief[]
}

export interface ChaosRun {
    result: RunResult
    incidents: number
    /** The first rule that broke. */
    failure?: Check
    /** The shortest scenario found that breaks that rule, with its paths relative to `folder`. */
    shrink(folder: string): Promise<ScenarioData>
}

export async function runChaos(base: Scenario, rig: Rig, options: ChaosOptions): Promise<ChaosRun> {
    const { seed, durationMs, kinds = MISCHIEF } = options
    const victim = {
        firmware: await Session.describe(rig.vmProgram ?? rig.program),
        breakable: (await makeWorld(base))?.breakable ?? [],
    }
    const { incidents, uptimeMs } = makeMischief(victim, kinds, seed, durationMs)
    const setting = settingOf(base)
    const trial: Trial = {
        setting: {
            ...setting,
            seed,
            uptime: setting.uptime ?? (uptimeMs > 0 ? formatDuration(uptimeMs) : undefined),
            always: base.always ? (base.always.source.data as ScenarioData).always : defaultRules(victim.firmware),
        },
        incidents: [...ownIncidents(base), ...incidents]
            .filter(({ atMs }) => atMs <= durationMs)
            .sort((a, b) => a.atMs - b.atMs),
        durationMs,
    }
    const run = (each: Trial): Promise<RunResult> =>
        runScenario(scenarioFrom(written(each), base.folder), rig, { stopAtFailure: true })
    const result = await run(trial)
    const failure = result.checks.find(({ verdict }) => verdict === "failed")
    return {
        result,
        incidents: incidents.length,
        failure,
        async shrink(folder) {
            if (!failure) throw new Error("nothing failed")
            // A rule may draw on another, as `minOn` does on `offAfterFault`; without it, it is only more lenient.
            const brokenAtMs = async (each: Trial): Promise<number | undefined> =>
                (await run(each)).checks.find(({ verdict, text }) => verdict === "failed" && text === failure.text)?.t
            const shrunk = written(await shrink(trial, failure.t, brokenAtMs))
            return { name: failure.text.replace(/^always: /, ""), ...moved(shrunk, base.folder, folder) }
        },
    }
}

/** Only its actions: with other things going on, what a scenario expects at some moment no longer follows. */
function ownIncidents({ timeline }: Scenario): Incident[] {
    return timeline.flatMap(entry => ("action" in entry ? [{ atMs: entry.atMs, ...writtenAction(entry.action) }] : []))
}

function written({ setting, incidents, durationMs }: Trial): ScenarioData {
    const steps = incidents.map(({ atMs, ...step }) => ({ at: formatDuration(atMs), ...step }))
    return { duration: formatDuration(durationMs), ...setting, steps }
}

/** The same scenario for a file in another folder. */
export function moved(data: ScenarioData, from: string, to: string): ScenarioData {
    const repointed = <T>(value: T): T => {
        if (typeof value !== "object" || value === null) return value
        const entries = Object.entries(value).map(([key, path]) =>
            ["replay", "weather", "module", "file"].includes(key) && !isAbsolute(String(path))
                ? [key, relative(to, relativeTo(from, String(path))).replaceAll("\\", "/")]
                : [key, path],
        )
        return Object.fromEntries(entries) as T
    }
    const sensors = data.sensors && Object.entries(data.sensors).map(([name, each]) => [name, repointed(each)])
    return { ...data, sensors: sensors && Object.fromEntries(sensors), world: repointed(data.world) }
}
