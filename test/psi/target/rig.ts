import { expect } from "vitest"
import { kilnRig, play } from "../../sim/kiln"

export const MINUTE_MS = 60_000

/** Runs a scenario on a firmware of this folder, and demands that each of its expectations and rules holds. */
export async function passes(firmware: string, scenario: object) {
    const run = await play(scenario, kilnRig(`../../psi/target/firmware/${firmware}.ts`))
    const failures = run.checks.filter(({ verdict }) => verdict !== "passed")
    expect(failures.map(({ text, detail }) => `${text}: ${detail}`)).toEqual([])
    return run
}

export const near = (value: number, slack: number) => ({ min: value - slack, max: value + slack })

/** The output's mean level from one minute of a run to another. */
export function meanLevel(run: Awaited<ReturnType<typeof passes>>, name: string, from: number, to: number): number {
    const within = (ms: number) => Math.max(from, Math.min(to, ms / MINUTE_MS))
    const changes: { t: number; value: number }[] = run.of("output", name)
    const parts = changes.map(({ t, value }, index) => value * (within(changes[index + 1]?.t ?? Infinity) - within(t)))
    return parts.reduce((sum, part) => sum + part, 0) / (to - from)
}
