// Writes an ESP32's runtime, and if need be its program and settings, with no help from what runs on it.
import type { PortInfo } from "../serial/port"
import { checkChip } from "./chip"
import { Loader } from "./loader"
import { checkNotOtherBoard, CONFIG_BYTES, type Platform, productIdIn } from "./runtime"
import { directoriesBytes, type Entries, readStore, type Stored, storeRewrite } from "./store"

const CODE_AT = 0x10000

/** Gives all the entries that a board's store is to have. */
export type StoreFiller = (boardId: string, stored: Stored) => Entries

export interface LoaderJob {
    port: PortInfo
    runtime: Buffer
    bytecode: Uint8Array
    /** Without one, the store is left as it is. */
    fillStore?: StoreFiller
    /** Another board's runtime is replaced only then. */
    reinstall?: boolean
    erase?: boolean
    log(line: string): void
}

/** Between the board's definition and the code lies a partition in which the radio keeps its calibration. */
async function holdsRuntime(loader: Loader, { runtimeAt, configAt }: Platform, runtime: Buffer): Promise<boolean> {
    const [head, code] = [
        runtime.subarray(0, configAt + CONFIG_BYTES - runtimeAt),
        runtime.subarray(CODE_AT - runtimeAt),
    ]
    return code.length > 0 && (await loader.holds(runtimeAt, head)) && (await loader.holds(CODE_AT, code))
}

async function writeStore(loader: Loader, platform: Platform, job: LoaderJob, fill: StoreFiller): Promise<void> {
    const { storeAt, storePages } = platform
    const stored = readStore(await loader.read(storeAt, directoriesBytes(storePages)), storePages)
    const writes = storeRewrite(storePages, stored, job.bytecode, fill(loader.boardId, stored))
    job.log(`writing the program, of ${job.bytecode.length} bytes, and its settings`)
    for (const { at, bytes } of writes) await loader.write(storeAt + at, bytes)
}

export function writeThroughLoader(platform: Platform, job: LoaderJob): Promise<void> {
    const { port, runtime, erase, fillStore, log } = job
    return Loader.use(port, async loader => {
        checkChip(platform, port.path, loader.chip, runtime)
        if (!erase && !job.reinstall)
            checkNotOtherBoard(platform, port.path, productIdIn(await loader.read(platform.configAt, CONFIG_BYTES)))
        if (erase) await loader.eraseAll()
        if (job.reinstall || !(await holdsRuntime(loader, platform, runtime))) {
            log("installing the DeviceScript runtime, which takes up to a minute")
            await loader.write(platform.runtimeAt, runtime)
        }
        if (fillStore) await writeStore(loader, platform, job, fillStore)
    })
}
