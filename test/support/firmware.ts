// Runs a piece of firmware source as bytecode on the real VM.
import { expect, test } from "vitest"
import { compile, type CompileOptions, packageRoot } from "../../tools/compile/compile"
import { unwiredFirmware } from "../../sim/trial/firmware"
import { Vm, type VmOptions } from "../../sim/targets/vm/vm"

let failed: { key: string; error: unknown } | undefined

/** Compiles source as if it were a file at the top of the project, so it imports "weensy" or "./src/…". With `ships` it must be a firmware. */
export function compileSource(
    source: string,
    files: Record<string, string> = {},
    options: Partial<CompileOptions> = {},
) {
    // The cases of a suite share one source, and each would else spend seconds on finding the same error.
    const key = JSON.stringify([source, files, options])
    if (failed?.key === key) throw failed.error
    try {
        const all = { "program.ts": source, ...files }
        if (options.ships) return unwiredFirmware({ root: packageRoot, entry: "program.ts" }, { files: all })
        return compile({
            root: packageRoot,
            entry: "program.ts",
            files: all,
            // With no manifest, the library keeps all its code.
            mayOverflow: source.includes('"weensy'),
            ...options,
        })
    } catch (error) {
        failed = { key, error }
        throw error
    }
}

export interface Run {
    /** What the program printed with `console.log`. */
    lines: string[]
    /** The virtual time of each line. */
    times: number[]
    panics: number[]
    /** The runtime's whole log, for a failure's message. */
    log: string[]
    vm: Vm
}

export function boot(source: string, options: Partial<VmOptions> = {}): Run {
    const run = { lines: [], times: [], panics: [], log: [] } as unknown as Run
    run.vm = new Vm({
        ...options,
        bytecode: options.bytecode ?? compileSource(source).bytecode,
        onLog(line) {
            run.log.push(line)
            if (!line.startsWith("> ")) return
            run.lines.push(line.slice(2))
            run.times.push(run.vm.nowMs)
        },
        onPanic: code => run.panics.push(code),
    })
    return run
}

/** Runs until the program prints "done", and gives the lines before that. A panic or a hang fails the test. */
export function runToEnd(source: string, limitMs = 3_600_000, options: Partial<VmOptions> = {}): Run {
    const run = boot(source, options)
    run.vm.runUntil(run.vm.nowMs + limitMs, () => run.panics.length > 0 || run.lines.includes("done"))
    if (run.panics.length > 0 || !run.lines.includes("done")) {
        throw new Error(
            `the program ${run.panics.length ? "panicked" : "did not finish"}:\n${run.log.slice(-30).join("\n")}`,
        )
    }
    run.lines.length = run.lines.indexOf("done")
    return run
}

/**
 * Compiles many small cases as one program, since a compile costs a second, and runs each on a fresh VM when asked.
 * A case is the body of an async function; `header` holds the imports and what the cases share.
 */
export function suite(header: string) {
    const bodies: string[] = []
    const source = () => `${header}
        ${bodies.map((body, index) => `async function case${index}() {${body}\n}`).join("\n")}
        import { millis as caseClock } from "@devicescript/core"
        await [${bodies.map((_, index) => `case${index}`).join(", ")}][Math.floor(caseClock() / 1000)]()
        console.log("done")`
    return (body: string) => {
        // The uptime is the one input that needs no code on the device.
        const uptimeMs = 1000 * (bodies.push(body) - 1)
        return (options: Partial<VmOptions> = {}, limitMs?: number) =>
            runToEnd(source(), limitMs, { uptimeMs, ...options })
    }
}

/**
 * Like `suite`, but declares a test for each case, which must print exactly the expected lines. A case also has
 * `log`, `failure(action)`, which gives what an action threw as "Class: message", `why(exitReason)`, and `tenths()`,
 * the tenths of a second since its first use.
 */
export function rules(header: string) {
    const add = suite(`${header}
        function log(line: unknown) { console.log("" + line) }
        function why(reason: any): string { return typeof reason === "string" ? reason : reason.name + ": " + reason.message }
        let originMs = 0
        function tenths() {
            if (!originMs) originMs = caseClock()
            return Math.round((caseClock() - originMs) / 100)
        }
        async function failure(action: () => void | number | string | boolean | object | Promise<unknown>) {
            try { await action() } catch (error) { return why(error) }
            return "no failure"
        }`)
    return (rule: string, body: string, expected: string[], options?: Partial<VmOptions>) => {
        const run = add(body)
        test(rule, () => expect(run(options).lines).toEqual(expected))
    }
}
