// The test build: the firmware with simulated parts for all that is not wired, and with fault injection.
import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { cacheFor } from "../../tools/compile/cache"
import { compile, type CompileOptions, importSpecifier } from "../../tools/compile/compile"
import { draftOf, type Source } from "../../tools/compile/draft"
import { finish } from "../../tools/compile/finish"
import { tooLarge } from "../../tools/compile/language/size"
import type { Program } from "../../tools/compile/program"
import { NO_OPTIMIZE } from "../../tools/compile/switches"
import { TelemetryDecoder } from "../../tools/serial/telemetry"
import { Vm } from "../targets/vm/vm"
import { decide, ROOMY_HEAP_BYTES, type Survey, SURVEY_FILE, SURVEY_MS, surveyed, Surveyor } from "./survey"

const ENTRY = "test-build.ts"
const NOT_SHIPPED = [SURVEY_FILE, "testing/probe.ts"]

export interface Firmware {
    root: string
    entry: string
}

export interface TestBuildOptions {
    /** A file to build in place of the project's entry, such as a board's wiring. */
    entry?: string
    /** Source that runs before the firmware's top-level code. Only imports do. */
    prologue?: string
    /** Source that runs after the firmware's top-level code, and may import "weensy/…". */
    epilogue?: string
    /** Files that exist only for this compile, by their path from the root. */
    files?: Record<string, string>
    /** It is for a real runtime, which cannot run more code than a board does. */
    mustFit?: boolean
}

const cached = cacheFor(import.meta.url)

function testSource(
    { root, entry: own }: Firmware,
    { entry = own, prologue = "", epilogue = "", files = {} }: TestBuildOptions,
): Source {
    if (!(entry in files) && !existsSync(resolve(root, entry)))
        throw new InputError("no such file; it is the firmware's entry", { file: entry })
    const source = `import "weensy/src/testing/probe"${prologue}\nimport ${importSpecifier(root, entry)}\n${epilogue}`
    return { root: resolve(root), entry: ENTRY, files: { ...files, [ENTRY]: surveyed(source) } }
}

/** Undefined for a firmware that does not start. That one keeps all its code, and the simulator shows what is wrong. */
function survey(source: Source): Survey | undefined {
    const draft = draftOf(source)
    const surveyor = new Surveyor(draft, true)
    const decoder = new TelemetryDecoder()
    let hasFailed = false
    const vm = new Vm({
        bytecode: finish(draft, false).bytecode,
        heapBytes: ROOMY_HEAP_BYTES,
        onHostCall: bytes => surveyor.onHostCall(bytes),
        onPanic: () => (hasFailed = true),
        onLog: line => (hasFailed ||= decoder.push(line)?.kind === "refused"),
    })
    vm.runUntil(SURVEY_MS, () => hasFailed || surveyor.isDone)
    return surveyor.isDone ? surveyor.result() : undefined
}

function decided(source: Source): { options: CompileOptions; warnings: string[] } {
    const found = survey(source)
    if (!found) return { options: { ...source, without: [SURVEY_FILE], mayOverflow: true }, warnings: [] }
    const { cut, warnings } = decide(found, { ...source, without: NOT_SHIPPED })
    return { options: { ...source, ...cut, without: [SURVEY_FILE], mayOverflow: true }, warnings }
}

function shipped(options: CompileOptions): Program {
    return compile({ ...options, without: NOT_SHIPPED, optimize: true, mayOverflow: false })
}

function build(source: Source, mustFit: boolean): Program {
    const { options, warnings } = decided(source)
    let program = compile({ ...options, ships: false })
    if (tooLarge(program)) {
        // The desktop runs any size, so there only the firmware itself must fit, or else this throws.
        if (mustFit) program = compile({ ...options, mayOverflow: false })
        else if (options.manifest) shipped(options)
    }
    return { ...program, warnings: [...program.warnings, ...warnings] }
}

function keyOf(source: Source, { mustFit = false }: TestBuildOptions): unknown {
    return [source, mustFit, process.env[NO_OPTIMIZE]]
}

export function compileFirmware(firmware: Firmware, options: TestBuildOptions = {}): Program {
    const source = testSource(firmware, options)
    return cached(source.root, keyOf(source, options), () => build(source, options.mustFit ?? false))
}

/** As a board would carry it, but for its wiring: to see what a firmware's declarations cost. */
export function unwiredFirmware(firmware: Firmware, options: TestBuildOptions = {}): Program {
    const source = testSource(firmware, options)
    return cached(source.root, ["unwired", source], () => shipped(decided(source).options))
}

/** Only the first half of a compile, which is enough to learn the firmware's names. Undefined if the whole is at hand. */
export function draftFirmware(firmware: Firmware): Program | undefined {
    const source = testSource(firmware, {})
    if (cached.has(source.root, keyOf(source, {}))) return undefined
    return finish(draftOf(source), false, { without: [SURVEY_FILE] })
}
