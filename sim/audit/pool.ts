// Spreads an audit's runs over processes. A world is a user's code with state of its own, so each process loads its own.
import { type ChildProcess, fork } from "node:child_process"
import { InputError } from "../../support/input-error"
import type { Program } from "../../tools/compile/program"
import { vmRig } from "../targets/vm/vm-target"
import { type Job, type Observation, observe } from "./observe"

type Request = { program: Program } | { job: Job }
type Answer = { observation: Observation } | { error: string; isInputError: boolean }

/** Gives the observations in the order of the jobs. */
export async function observeAll(
    jobs: Job[],
    program: Program,
    processes: number,
    onDone: (count: number) => void,
): Promise<Observation[]> {
    const observations: Observation[] = []
    const waiting = [...jobs.entries()]
    let doneCount = 0
    const work = async (run: (job: Job) => Promise<Observation>): Promise<void> => {
        for (let next = waiting.shift(); next; next = waiting.shift()) {
            observations[next[0]] = await run(next[1])
            onDone(++doneCount)
        }
    }
    if (processes === 1) {
        await work(job => observe(job, vmRig(program)))
        return observations
    }
    const workers = Array.from({ length: Math.min(processes, jobs.length) }, () => startWorker(program))
    try {
        await Promise.all(workers.map(worker => work(job => ask(worker, job))))
        return observations
    } finally {
        for (const worker of workers) worker.kill()
    }
}

function startWorker(program: Program): ChildProcess {
    const worker = fork(new URL("./worker.js", import.meta.url), { serialization: "advanced", execArgv: [] })
    worker.send({ program } satisfies Request)
    return worker
}

function ask(worker: ChildProcess, job: Job): Promise<Observation> {
    return new Promise((resolve, reject) => {
        const onEnd = (cause: unknown): void => reject(new Error(`a process of the audit ended early (${cause})`))
        worker.on("exit", onEnd).on("error", onEnd)
        worker.once("message", (answer: Answer) => {
            worker.off("exit", onEnd).off("error", onEnd)
            if ("observation" in answer) resolve(answer.observation)
            else reject(answer.isInputError ? new InputError(answer.error) : new Error(answer.error))
        })
        worker.send({ job } satisfies Request)
    })
}

/** The worker's side. */
export function serveJobs(): void {
    let program: Program
    process.on("disconnect", () => process.exit())
    process.on("message", (request: Request) => {
        if ("program" in request) return void ({ program } = request)
        const answer = (message: Answer): void => void process.send!(message)
        observe(request.job, vmRig(program)).then(
            observation => answer({ observation }),
            (error: Error) => {
                const isInputError = error instanceof InputError
                answer({ error: isInputError ? error.message : String(error.stack), isInputError })
            },
        )
    })
}
