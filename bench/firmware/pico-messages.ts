// Passes a count back and forth, between two bare fibers and then between two supervised actors.
import "../../src/drivers/rp2040"
import * as ds from "@devicescript/core"
import { Actor, actor, sleep, supervisor, workerChild } from "../../src/index"

const MESSAGES = 2000

const fibers: ds.Fiber[] = []
let finishedMs: number

async function bare(other: number): Promise<void> {
    while (true) {
        const count = await ds.suspend<number>()
        if (count < MESSAGES) fibers[other].resume(count + 1)
        else finishedMs = ds.millis()
    }
}

function player(other: () => Actor<void, number>): Actor<void, number> {
    let partner: Actor<void, number>
    return actor<void, number>({
        init: () => {
            partner = other()
        },
        handle: (_, count) => {
            if (count < MESSAGES) partner.send(count + 1)
            else finishedMs = ds.millis()
        },
    })
}

async function time(name: string, serve: () => void): Promise<void> {
    await sleep(10)
    finishedMs = undefined
    const startedMs = ds.millis()
    serve()
    while (finishedMs === undefined) await sleep(100)
    console.log(name, (1000 * (finishedMs - startedMs)) / MESSAGES)
}

const ping: Actor<void, number> = player(() => pong)
const pong: Actor<void, number> = player(() => ping)
await supervisor("oneForOne").add(workerChild("ping", ping)).add(workerChild("pong", pong)).start()
fibers.push(bare.start(1))
fibers.push(bare.start(0))
await time("bare", () => fibers[0].resume(1))
await time("actor", () => ping.send(1))
