// A board on loopback with a real broker, and one firmware that is made into several by patching a word in it.
import { connect, type Socket } from "node:net"
import { FLASH_BYTES, type Vm, type VmSocket } from "../../../sim/targets/vm/vm"
import { storeImage } from "../../../tools/flash/store"
import { HOST, mosquittoPath, startAedes, startMosquitto } from "../../net/support/brokers"
import { PtyBoard } from "../../support/pty-board"

export const startBroker = mosquittoPath ? startMosquitto : startAedes

/** The board's one socket. It leads to the port that the board asks for, and only ever on loopback. */
export class LoopbackSocket implements VmSocket {
    socket?: Socket

    constructor(
        private readonly board: Pick<Vm, "socketEvent">,
        private readonly mayReach: (port: number) => boolean = () => true,
    ) {}

    open(host: string, port: number) {
        this.close()
        if (host !== HOST || !this.mayReach(port))
            return queueMicrotask(() => this.board.socketEvent("error", Buffer.from("no route")))
        const socket = (this.socket = connect({ host, port, noDelay: true }))
        const tell = (event, data?) => this.board.socketEvent(event, data, () => socket === this.socket)
        socket.on("connect", () => tell("open")).on("data", data => tell("data", data))
        socket.on("error", () => {}).on("close", () => tell("close"))
    }

    write(data: Uint8Array) {
        this.socket?.write(data)
    }

    close() {
        this.socket?.destroy()
        this.socket = undefined
    }
}

/** As `weensy flash` leaves it, and running ten times as fast as the wall clock. */
export function installedBoard(
    bytecode: Uint8Array,
    settings: Record<string, string>,
    mayReach?: (port: number) => boolean,
) {
    const entries = Object.entries(settings).map(([key, text]) => [`:${key}`, Buffer.from(text)])
    const flash = new Uint8Array(FLASH_BYTES).fill(0xff)
    flash.set(storeImage(FLASH_BYTES / 4096, bytecode, Object.fromEntries(entries)))
    const board = new PtyBoard(flash, vm => new LoopbackSocket(vm, mayReach))
    board.speed = 10
    return board
}
