// A compile or a run on the VM holds the worker's event loop. vitest gives each report to its main process a minute to
// be answered, and on a slow machine one that is sent in mid-test may have its answer lie unread for longer. So reports
// go out between tests, and each test starts only when they have been answered.
import { VitestTestRunner } from "vitest/runners"

export default class extends VitestTestRunner {
    /** vitest adds this once the runner is made. */
    declare onTaskUpdate: (tasks: unknown[], events: unknown[]) => Promise<void>
    private send: this["onTaskUpdate"]
    private held: [tasks: unknown[], events: unknown[]][] = []

    onBeforeRunFiles() {
        this.send = this.onTaskUpdate
        this.onTaskUpdate = async (tasks, events) => void this.held.push([tasks, [...events]])
    }

    override async onBeforeRunTask(...values: Parameters<VitestTestRunner["onBeforeRunTask"]>) {
        await this.sendHeld()
        return super.onBeforeRunTask(...values)
    }

    override async onAfterRunFiles() {
        await this.sendHeld()
        this.onTaskUpdate = this.send
        super.onAfterRunFiles()
    }

    private async sendHeld() {
        for (const update of this.held.splice(0)) await this.send(...update)
    }
}
