import { expect, onTestFinished, test } from "vitest"
import { hasSocat, PtyBoard, until } from "../../support/pty-board"
import { smallProject, startWeensy } from "../../support/small-project"

test.skipIf(!hasSocat)("monitor shows the tree of a test build that a scenario has left on the board", async () => {
    const root = smallProject({ "scenarios/brief.yaml": "duration: 1s" })
    const board = await new PtyBoard().plugIn()
    onTestFinished(() => board.close())
    const run = startWeensy(root, "test", "--port", board.path)
    expect(await run.status, run.output).toBe(0)

    const monitor = startWeensy(root, "monitor", "--port", board.path)
    onTestFinished(() => void monitor.interrupt())
    await until(() => monitor.output.includes("Last start"))
    expect(monitor.output).toMatch(/holds a test build[^]*Tree +root +running[^]*heater[^]*mind/)
})
