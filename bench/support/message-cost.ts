// CPU time for one message, in microseconds: between bare fibers, between actors, and between MicroPython's tasks.
import { instantiateVm, type VmModule } from "../../tools/compile/internals"
import { FLASH_BYTES, Vm } from "../../sim/targets/vm/vm"
import { compileSource } from "./firmware"

const MESSAGES = 40_000
const PYTHON_MESSAGES = 4000
/** A pause for the runtime is skipped, since the processor does nothing in it. */
const SKIPPED_MS = 4

export type Game = "bareHandOffs" | "actorMessages"

function cpuMicroseconds(): number {
    const { user, system } = process.cpuUsage()
    return user + system
}

/** Times a game from its "go" to its "done". */
class Stopwatch {
    microseconds: number | undefined
    private startedAt = 0

    hear(line: string): void {
        if (line === "> go") this.startedAt = cpuMicroseconds()
        if (line === "> done") this.microseconds = cpuMicroseconds() - this.startedAt
        if (line.startsWith("! ")) throw new Error(`the benchmark's firmware failed: ${line}`)
    }
}

export function compileGame(game: Game): Uint8Array {
    return compileSource(`import { ${game} } from "./bench/firmware/messages"\nawait ${game}(${MESSAGES})`).bytecode
}

/** On the simulator's virtual clock, which costs next to nothing to read. */
export function costInSimulator(bytecode: Uint8Array): number {
    const stopwatch = new Stopwatch()
    const vm = new Vm({ bytecode, onLog: line => stopwatch.hear(line) })
    while (stopwatch.microseconds === undefined) vm.pass()
    return stopwatch.microseconds / MESSAGES
}

/** On the VM as it is shipped, which reads `Date.now()` at every switch of fibers. */
export function costAsShipped(bytecode: Uint8Array): number {
    const stopwatch = new Stopwatch()
    let skippedMs = 0
    const module: VmModule = instantiateVm(
        {
            em_time_now: () => Date.now() + skippedMs,
            em_print_dmesg(start) {
                const memory = module.HEAPU8
                stopwatch.hear(Buffer.from(memory.subarray(start, memory.indexOf(0, start))).toString())
            },
            em_send_frame() {},
            em_flash_load() {},
            em_flash_save() {},
        },
        { flashSize: FLASH_BYTES },
    )
    const pass = (): void => {
        skippedMs += SKIPPED_MS
        module._jd_em_process()
    }
    module._jd_em_set_device_id_2x_i32(1, 1)
    module._jd_em_init()
    pass()
    module.devsDeploy(bytecode)
    while (stopwatch.microseconds === undefined) pass()
    return stopwatch.microseconds / MESSAGES
}

/** MicroPython's asyncio has no queue; a list and an event are its usual mailbox. */
const PYTHON_GAME = `
import asyncio

class Mailbox:
    def __init__(self):
        self.messages = []
        self.ready = asyncio.Event()

    def send(self, message):
        self.messages.append(message)
        self.ready.set()

async def play(own, other):
    while True:
        while not own.messages:
            own.ready.clear()
            await own.ready.wait()
        left = own.messages.pop(0)
        other.send(left - 1)
        if left <= 0:
            return

async def game(count):
    ping, pong = Mailbox(), Mailbox()
    tasks = [asyncio.create_task(play(ping, pong)), asyncio.create_task(play(pong, ping))]
    ping.send(count)
    for task in tasks:
        await task
`

interface MicroPython {
    runPython(code: string): unknown
    runPythonAsync(code: string): Promise<unknown>
}

/** Loads MicroPython, and gives a function that plays one game. */
export async function pythonPlayer(): Promise<() => Promise<number>> {
    // In a variable, as the package has no types.
    const entry = "@micropython/micropython-webassembly-pyscript/micropython.mjs"
    const { loadMicroPython } = (await import(entry)) as { loadMicroPython(): Promise<MicroPython> }
    const python = await loadMicroPython()
    python.runPython(PYTHON_GAME)
    return async () => {
        const startedAt = cpuMicroseconds()
        await python.runPythonAsync(`await game(${PYTHON_MESSAGES})`)
        return (cpuMicroseconds() - startedAt) / PYTHON_MESSAGES
    }
}
