// The only file that reaches into @devicescript/cli, which exports neither its compiler nor its VM.
// Both are cut out of its bundle by name; test/tools/compile/toolchain.test.ts fails if another version moves them.
import { readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import { setFlagsFromString } from "node:v8"
import { digest } from "./cache"
import { CachedScript } from "./code-cache"

export interface Diagnostic {
    category: number
    filename: string
    line: number
    column: number
    messageText: string | { messageText: string }
}

export interface DebugInfo {
    sizes: Record<string, number>
    functions: { name: string; startpc: number; size: number }[]
    srcmap: number[]
    sources: { path: string; length: number; text: string }[]
}

/** Boards, architectures and services, as the stock toolchain defines them. */
export interface BuildConfig {
    boards: Record<string, Record<string, unknown>>
    archs: Record<string, Record<string, unknown>>
}

export interface CompilerHost {
    read(file: string): string
    write(file: string, content: string | Uint8Array): void
    resolvePath(file: string): string
    relativePath(file: string): string
    log(message: string): void
    error(diagnostic: Diagnostic): void
    getConfig(): BuildConfig
    verifyBytecode(bytecode: Uint8Array): void
    isBasicOutput(): boolean
}

export interface SourceMap {
    resolvePc(pc: number): [position: number, length: number]
    resolvePos(position: number): { line: number; src: { path: string } } | null
}

export interface Compiler {
    compileWithHost(entry: string, host: CompilerHost): { success: boolean; binary: Uint8Array; dbg: DebugInfo }
    resolveBuildConfig(local?: { hwInfo: Record<string, string> }): BuildConfig
    preludeFiles(config: BuildConfig): Record<string, string>
    SrcMapResolver: { from(debug: DebugInfo): SourceMap }
    parts(): unknown
}

/** The part of the Emscripten module that weensy uses. */
export interface VmModule {
    HEAPU8: Uint8Array
    HEAPU32: Uint32Array
    devsDeploy(bytecode: Uint8Array): number
    _malloc(size: number): number
    _free(pointer: number): void
    _jd_em_set_device_id_2x_i32(high: number, low: number): void
    _jd_em_init(): void
    _jd_em_process(): number
    _jd_em_frame_received(pointer: number): number
    _jd_em_tcpsock_on_event(event: number, pointer: number, length: number): void
}

/** C functions that the VM calls out to, by name. */
export type VmImports = Record<string, (...args: number[]) => number | void>

const require = createRequire(import.meta.url)
const bundlePath = require.resolve("@devicescript/cli/built/devicescript-cli.cjs")

/** What language/stock.ts needs of the compiler's own variables. */
const COMPILER_PARTS = "{ Program, TsHost, Op, literal, ts: require_typescript() }"

function exposeParts(source: string): string {
    const exported = "module2.exports = __toCommonJS2(devicescript_exports);"
    return source.replace(exported, `${exported} module2.exports.parts = () => (${COMPILER_PARTS});`)
}

function evaluateModule<T>(name: string): { exports: T; source: string; script: CachedScript } {
    const bundle = readFileSync(bundlePath)
    const start = bundle.indexOf(`\nvar ${name} = __commonJS({`)
    if (start < 0) throw new Error(`${bundlePath} has no ${name}; weensy needs @devicescript/cli 2.16.4 exactly`)
    const helpers = bundle.toString("utf8", 0, bundle.indexOf("\n// cli/node_modules/"))
    const source = bundle.toString("utf8", start, bundle.indexOf("\n});\n\n// ", start) + 4)
    const script = new CachedScript(
        `(function (require, __filename, __dirname) {${helpers.replace(/^#!.*/, "")}${exposeParts(source)}\nreturn ${name}() })`,
        join(bundlePath, "../../../../.cache/weensy", `${name}-${digest(COMPILER_PARTS)}`),
    )
    const load = script.run() as (...values: unknown[]) => T
    return { exports: load(require, bundlePath, dirname(bundlePath)), source, script }
}

let compiler: { exports: Compiler; script: CachedScript } | undefined

/**
 * A compile runs a great deal of code a few times each, and keeps most of what it makes. Left as it is, V8 spends as
 * long again on optimising code that is nearly done, and on collections that free nothing.
 */
function tuneEngine(): void {
    // Later versions have a quicker tier for such code, and another meaning for the flag.
    if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=1000000")
    setFlagsFromString("--semi-space-growth-factor=16")
}

export function stockCompiler(): Compiler {
    if (!compiler) tuneEngine()
    return (compiler ??= evaluateModule<Compiler>("require_devicescript_compiler_node")).exports
}

/** After a compile, so that the next process starts with all that it took. */
export function keepCompilerCode(): void {
    compiler?.script.keep()
}

interface VmMaker {
    factory(module: object): unknown
    binary: Buffer
    wasm: WebAssembly.Module
    onInstance?(module: VmModule): void
}

let vm: VmMaker | undefined

declare const WebAssembly: {
    Module: new (bytes: Uint8Array) => WebAssembly.Module
    Instance: new (module: WebAssembly.Module, imports: object) => object
}
// eslint-disable-next-line @typescript-eslint/no-namespace
declare namespace WebAssembly {
    type Module = object
}

function vmMaker(): VmMaker {
    if (vm) return vm
    const { exports, source } = evaluateModule<(module: object) => unknown>("require_devicescript_vm")
    const binary = Buffer.from(/"data:application\/octet-stream;base64,([^"]{1000,})"/.exec(source)![1], "base64")
    return (vm = { factory: exports, binary, wasm: new WebAssembly.Module(binary) })
}

/** For benchmarks: until the returned function is called, each new VM is made from an edited binary. */
export function instrumentVm(edit: (binary: Buffer) => Buffer, onInstance: (module: VmModule) => void): () => void {
    const plain = vmMaker()
    vm = { ...plain, wasm: new WebAssembly.Module(edit(plain.binary)), onInstance }
    return () => (vm = plain)
}

/** A new instance of the VM, with some of its imports replaced. It is ready on return. */
export function instantiateVm(overrides: VmImports, settings: Record<string, unknown>): VmModule {
    const { factory, wasm, onInstance } = vmMaker()
    const module = {
        ...settings,
        instantiateWasm(imports: { env: VmImports }, receive: (instance: object) => unknown): unknown {
            for (const name of Object.keys(overrides)) {
                if (!(name in imports.env)) throw new Error(`the VM has no import ${name}`)
            }
            return receive(new WebAssembly.Instance(wasm, { ...imports, env: { ...imports.env, ...overrides } }))
        },
    }
    factory(module)
    onInstance?.(module as unknown as VmModule)
    return module as unknown as VmModule
}
