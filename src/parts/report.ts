// Telemetry is JSON in the runtime's log, which never blocks and reaches a host over the same serial link as Jacdac.

/** A board's log cuts lines at 160 bytes. */
const PIECE_LENGTH = 72

let snapshotHooks: (() => void)[]

/** Tells whoever watches the board: the simulator, `weensy monitor` or the dashboard. */
export function report(...fields: unknown[]): void {
    let line = JSON.stringify(fields)
    for (; line.length > PIECE_LENGTH; line = line.slice(PIECE_LENGTH)) console.log(`~+${line.slice(0, PIECE_LENGTH)}|`)
    console.log(`~.${line}`)
}

/** The hook reports present state whenever a snapshot is taken. */
export function onSnapshot(hook: () => void): void {
    if (!snapshotHooks) snapshotHooks = []
    snapshotHooks.push(hook)
}

export function runSnapshotHooks(): void {
    if (snapshotHooks) for (const hook of snapshotHooks) hook()
}
