// The greenhouse as a board carries it, on simulated hardware.
import { desktopImage } from "../../../sim/trial/build"
import { compileTrial, Trial, type TrialOptions } from "../../../sim/trial/trial"
import { boardDefinition } from "../../../tools/boards/definition"
import { packageRoot } from "../../../tools/compile/compile"
import type { Program } from "../../../tools/compile/program"
import { loadProject } from "../../../tools/project/project"

const DATA_EVENT = 4

export class ShippedBoard {
    /** With the checks of declarations, and the making of discovery messages. */
    readonly checked: Program
    readonly shipped: Program

    private readonly file: string

    constructor(private readonly name: string) {
        this.file = `boards/${name}.ts`
        this.checked = compileTrial(packageRoot, this.file)
        this.shipped = desktopImage(loadProject(packageRoot), name)
    }

    start(options: TrialOptions = {}): Trial {
        return new Trial(packageRoot, this.file, boardDefinition(this.name), { program: this.shipped, ...options })
    }
}

/** Each packet that the board sends from now on. */
export function recordPackets({ broker }: Trial): Buffer[] {
    const packets: Buffer[] = []
    const write = broker.write.bind(broker)
    broker.write = data => {
        packets.push(Buffer.from(data))
        write(data)
    }
    return packets
}

/** For a topic and a payload of under 126 bytes together. */
export function publishPacket(topic: string, payload: string): Buffer {
    const body = Buffer.from(topic + payload)
    return Buffer.concat([Uint8Array.of(0x30, 2 + body.length, 0, topic.length), body])
}

/** A real runtime takes in all that waits before any code runs. `socketEvent` gives one event a pass, so this goes below it. */
export function deliverAtOnce({ vm }: Trial, segments: Buffer[]): void {
    const module = vm["module"]
    for (const segment of segments) {
        const start = module._malloc(segment.length)
        module.HEAPU8.set(segment, start)
        module._jd_em_tcpsock_on_event(DATA_EVENT, start, segment.length)
        module._free(start)
    }
    vm.pass()
}
