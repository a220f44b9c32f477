// What a running board says of itself, kept up to date through resets and unplugged cables. It draws nothing.
import { EventEmitter } from "node:events"
import { setTimeout as sleep } from "node:timers/promises"
import type { Happening, SimEvent } from "../session/events"
import { addToSnapshot, emptySnapshot, type Part, partOf, type Snapshot } from "../session/firmware-view"
import { InputError } from "../../support/input-error"
import { PartsDevice } from "../session/parts-device"
import { type Telemetry, TelemetryDecoder } from "../../tools/serial/telemetry"
import { Board } from "../../tools/serial/board"
import { Connection } from "../../tools/serial/connection"
import { allowStart, heldProgramHash } from "../../tools/serial/deploy"
import { isProgramStart, Lifecycle } from "../../tools/serial/lifecycle"
import { choosePort, listPorts } from "../../tools/serial/port"
import { BoardSources } from "../../tools/serial/sources"
import { flashablePrograms } from "../targets/serial/rebuild"

const ASK_EVERY_MS = 1000

export interface MonitorOptions {
    /** The project whose sources explain a crash. */
    root: string
    /** Default: the one board that is plugged in. */
    port?: string
    connect?(port: string): Promise<Connection>
}

export class Monitor extends EventEmitter<{
    /** As in a simulated run; `t` counts from when the monitor began. */
    event: [event: SimEvent]
    /** A whole new snapshot, which a board sends every ten seconds. */
    snapshot: [snapshot: Snapshot]
}> {
    /** The latest snapshot, with what has happened since. Undefined until the first. */
    snapshot?: Snapshot
    readonly parts = new Map<string, Part>()

    private readonly beganAtMs = performance.now()
    private readonly decoder = new TelemetryDecoder()
    private readonly sources: BoardSources
    private readonly lifecycle: Lifecycle
    private readonly stopped = new AbortController()
    /** What comes in while the program on the board is being identified. */
    private held: string[] | undefined = []
    private growing?: Snapshot
    private lastTrouble?: string
    private probe?: PartsDevice

    private constructor(
        private readonly connection: Connection,
        root: string,
    ) {
        super()
        this.sources = new BoardSources(root, flashablePrograms)
        this.lifecycle = new Lifecycle({
            onBoot() {},
            onLog: line => this.takeLine(line),
            onReset: () => this.tell({ kind: "reset", by: "reboot" }),
            onPanic: code => {
                for (const child of this.snapshot?.children ?? []) child.status = "stopped"
                const text = this.lifecycle.exception && this.sources.explain(this.lifecycle.exception)
                this.tell(code === 0 ? { kind: "reset", by: "restart" } : { kind: "panic", code, text })
            },
        })
        connection.on("line", line => (this.held ? this.held.push(line) : this.lifecycle.takeLine(line)))
        connection.on("frame", frame => {
            this.lifecycle.takeFrame(frame)
            this.probe?.receive(frame)
        })
    }

    get port(): string {
        return this.connection.name
    }

    get isUp(): boolean {
        return this.connection.isUp
    }

    /** Throws an InputError if there is no board now. Events begin after the caller's turn, so none is missed. */
    static async open({ root, port, connect = Connection.open }: MonitorOptions): Promise<Monitor> {
        const connection = await connect(port ?? choosePort(await listPorts()))
        const monitor = new Monitor(connection, root)
        if (!(await Board.find(connection))) {
            await connection.close()
            throw new InputError(
                `${connection.name} does not answer as a board with the DeviceScript runtime. ` +
                    'Check the port, or install the runtime with "weensy flash --board NAME".',
            )
        }
        connection.on("link", isUp => {
            monitor.lastTrouble = undefined
            monitor.tell({ kind: "link", isUp })
            if (isUp) void monitor.identify()
        })
        connection.on("trouble", ({ message }) => {
            if (message !== monitor.lastTrouble) monitor.tell({ kind: "note", text: message })
            monitor.lastTrouble = message
        })
        void monitor.identify()
        return monitor
    }

    async close(): Promise<void> {
        this.stopped.abort()
        await this.connection.close()
    }

    private tell(happening: Happening): void {
        this.emit("event", { t: Math.round(performance.now() - this.beganAtMs), ...happening })
    }

    /** While it was unplugged, the board may have been given another program, or been swapped for another. */
    private async identify(): Promise<void> {
        this.held ??= []
        try {
            const board = await Board.find(this.connection)
            if (board) this.sources.choose(await heldProgramHash(board))
            // `weensy test` leaves its build stopped, and so with nothing to show.
            if (board && this.sources.isTestBuild()) await allowStart(board)
        } catch {
            // The link has gone again, and this is called when it is back.
        }
        const held = this.held ?? []
        this.held = undefined
        for (const line of held) this.lifecycle.takeLine(line)
        if (this.sources.isTestBuild()) void this.keepAsking()
    }

    /** A test build sends a snapshot only when asked. */
    private async keepAsking(): Promise<void> {
        if (this.probe) return
        this.tell({ kind: "note", text: 'the board holds a test build; put the firmware back with "weensy flash"' })
        const sendFrame = (frame: Uint8Array): void => this.connection.send(frame)
        this.probe = new PartsDevice({ sendFrame, readSensor: () => undefined, driveOutput() {}, outputLevel: () => 0 })
        this.probe.serve([])
        // A repeated id is not obeyed, also one from an earlier monitor.
        for (let id = Date.now() % 1e6; !this.stopped.signal.aborted && this.sources.isTestBuild(); id++) {
            this.probe.announce()
            this.probe.sendText(JSON.stringify([id, "snapshot"]))
            await sleep(ASK_EVERY_MS, undefined, { signal: this.stopped.signal }).catch(() => {})
        }
        this.probe = undefined
    }

    private takeLine(line: string): void {
        if (isProgramStart(line)) this.tell({ kind: "boot" })
        const report = this.decoder.push(line)
        if (!report) return
        if (report.kind === "snapshot") this.growing = emptySnapshot()
        if (this.growing) addToSnapshot(this.growing, report, (_, stack) => this.sources.lineOf(stack))
        this.takeReport(report)
    }

    private takeReport(report: Telemetry): void {
        const { snapshot } = this
        const child = "id" in report ? snapshot?.children.find(({ id }) => id === report.id) : undefined
        switch (report.kind) {
            case "sensor":
            case "actuator":
                return void this.parts.set(report.name, partOf(report))
            case "snapshotEnd":
                if (this.growing) this.emit("snapshot", (this.snapshot = this.growing))
                this.growing = undefined
                return
            case "boot":
                return this.tell({ kind: "bootReason", reason: report.reason, isSafeMode: report.mode !== "normal" })
            case "start":
                if (child) child.status = "running"
                return this.tell({ kind: "start", name: report.id, parent: report.parent ?? undefined })
            case "exit": {
                const { id: name, reason, message, stack } = report
                if (child) child.status = reason === "crash" ? "restarting" : "stopped"
                return this.tell({
                    kind: "exit",
                    name,
                    reason,
                    message: message || undefined,
                    handling: report.handling ?? undefined,
                    source: this.sources.lineOf(stack),
                })
            }
            case "output": {
                const isChange = snapshot ? snapshot.outputs[report.name]?.level !== report.level : !this.growing
                if (snapshot) addToSnapshot(snapshot, report, () => undefined)
                return isChange ? this.tell({ kind: "output", name: report.name, value: report.level }) : undefined
            }
            case "alert":
            case "clear":
                if (snapshot) snapshot.alerts = snapshot.alerts.filter(({ name }) => name !== report.name)
                if (report.kind === "alert") snapshot?.alerts.push({ name: report.name, text: report.text })
                return this.tell(report)
            case "learned":
                // Each snapshot repeats it.
                return this.growing ? undefined : this.tell(report)
            case "decision":
            case "log":
                return this.tell(report)
            case "refused":
                return this.tell({ kind: "refused", text: report.message })
        }
    }
}
