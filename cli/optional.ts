// Some packages serve only a few commands, and their install may fail on a machine with no compiler.

const PURPOSES: Record<string, string> = {
    serialport: "talks to a board over USB",
    rp2040js: "emulates a Pico",
}

/** What to tell the user, if the error is that one of them could not be loaded. */
export function missingPackageAdvice(error: unknown): string | undefined {
    const { code, message = "" } = error as NodeJS.ErrnoException
    const isUnloadable = /MODULE_NOT_FOUND|DLOPEN_FAILED/.test(code ?? "") || message.includes("No native build")
    const name = isUnloadable ? Object.keys(PURPOSES).find(each => message.includes(each)) : undefined
    return (
        name &&
        `this command needs the package ${name}, which ${PURPOSES[name]} and is not installed; run "npm install ${name}" to see why. All other commands work without it`
    )
}
