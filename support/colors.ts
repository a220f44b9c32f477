import picocolors from "picocolors"

/** Left to itself, picocolors also colours files and pipes on Windows, and wherever `CI` is set. */
export function wantsColor(output: { isTTY?: boolean }, env: NodeJS.ProcessEnv): boolean {
    if (env.NO_COLOR) return false
    if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0"
    return output.isTTY === true && env.TERM !== "dumb"
}

export const colors = picocolors.createColors(wantsColor(process.stdout, process.env))
