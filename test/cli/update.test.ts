// The commands themselves: flashing with updates on, an update, and flashing with them off.
import { rmSync } from "node:fs"
import { expect, onTestFinished, test } from "vitest"
import { chooseKeyed } from "../../tools/update/keys"
import { HOST, serve } from "../net/support/brokers"
import { hasSocat, PtyBoard, storedIn } from "../support/pty-board"
import { smallProject, startWeensy } from "../support/small-project"
import { LoopbackSocket, startBroker } from "../tools/update/support"

test.skipIf(!hasSocat)(
    "updates are on from one flash to the next (skipped without socat)",
    { timeout: 900_000 },
    async () => {
        const broker = await startBroker({ user: "me", password: "hunter2" })
        const root = smallProject({ ".env.local": `MQTT_URL=mqtt://me:hunter2@${HOST}:${broker.port}\n` })
        const board = await new PtyBoard(undefined, vm => new LoopbackSocket(vm)).plugIn()
        onTestFinished(async () => {
            await board.close()
            await broker.kill()
            rmSync(root, { recursive: true })
        })
        const free = await serve(() => {})
        await free.close()
        let output = ""
        async function weensy(status: number, ...args: string[]) {
            const run = startWeensy(root, ...args)
            expect(await run.status, run.output).toBe(status)
            output += run.output
            return run.output
        }
        const flash = ["flash", "--board", "esp32c3_supermini", "--port", board.path]
        const update = ["update", "--listen", `${HOST}:${free.port}`]

        expect(await weensy(0, ...flash, "--updates")).toContain('"weensy update" is on')
        const { key } = chooseKeyed(root, {})
        board.speed = 10
        expect(await weensy(0, ...update)).toMatch(
            /watching it run: 50 %[^]*the new firmware reports that it is well\n$/,
        )

        board.speed = 1
        board.cyclePower()
        expect(await weensy(0, ...flash)).toContain('"weensy update" is now off')
        expect(Object.values(storedIn(board.vm.flash())).join()).not.toContain(key)
        expect(board.aborts).toEqual([])
        expect(await weensy(2, ...update)).toContain("--updates")
        expect([output.includes(key), output.includes("hunter2")]).toEqual([false, false])
    },
)
