// A board that runs the check's program, as the host asks things of it. src/check/serve.ts is the board's side.
import { InputError } from "../../support/input-error"
import { printable } from "../../support/terminal"
import type { Connection, Wiring } from "../boards/wiring"

/** Source that turns a board's build into the check's program. */
export const WITH_CHECK = 'import { serveCheck } from "weensy/src/check/serve"\nserveCheck()'

const ANSWER = /^> \?check (\d+) (item|done|fault) (.*)$/
const RESEND_MS = 1000
/** A search of a 1-Wire line with several probes takes a Pico many seconds. */
const GIVE_UP_MS = 30_000
const SEARCH_MS = 180_000

/** What a driver has thrown. */
export class PartFault extends Error {}

interface Asked {
    items: Set<string>
    resolve(items: string[]): void
    reject(error: Error): void
}

export class CheckedBoard {
    private readonly asked = new Map<number, Asked>()
    private nextId = 1
    private placesRestingOn: number[] = []
    private failure?: InputError

    /** `send` hands the program a request; it may lose it. */
    constructor(
        private readonly wiring: Wiring,
        private readonly send: (text: string) => void,
    ) {}

    /** Takes each line of the board's log. */
    takeLine(line: string): void {
        const [, id, kind, text] = ANSWER.exec(line) ?? []
        const asked = this.asked.get(Number(id))
        if (kind === "item") asked?.items.add(text)
        if (kind === "done" && asked?.items.size === Number(text)) asked.resolve([...asked.items])
        if (kind === "fault") asked?.reject(new PartFault(printable(text)))
    }

    /** Ends every request, now and later, with this cause. */
    fail(cause: string): void {
        this.failure ??= new InputError(cause)
        for (const asked of this.asked.values()) asked.reject(this.failure)
    }

    /** Resolves once the program answers. */
    async greet(): Promise<void> {
        this.placesRestingOn = (await this.ask(["hello"])).map(Number)
    }

    /** Whether an output is on when it is safe. */
    restsOn(output: string): boolean {
        return this.placesRestingOn.includes(this.placeOf(output, "actuator"))
    }

    /** In the sensor's unit. */
    async value(sensor: string): Promise<number> {
        return Number(await this.ask(["value", this.placeOf(sensor, "sensor")]))
    }

    /** Of an analogue probe, before its calibration. */
    async raw(sensor: string): Promise<number> {
        return Number(await this.ask(["raw", this.placeOf(sensor, "sensor")]))
    }

    async isPressed({ pin, activeLow }: Connection): Promise<boolean> {
        return Number(await this.ask(["level", pin!.runtimeLabel, activeLow ? "up" : "down"])) === (activeLow ? 0 : 1)
    }

    /** The I2C addresses that answer a read. */
    async scan(): Promise<number[]> {
        return (await this.ask(["scan"])).map(Number)
    }

    /** Whether an I2C chip takes this command, in hex. */
    async takes(address: number, command: string): Promise<boolean> {
        return (await this.ask(["greet", address, command])).length > 0
    }

    /** The addresses on the 1-Wire line of a sensor. */
    probesBeside(sensor: string): Promise<string[]> {
        return this.ask(["probes", this.placeOf(sensor, "sensor")], SEARCH_MS)
    }

    /** Gives 0 once the pulse is over. Else its limits allow none: for this many milliseconds, or with Infinity, ever. */
    async pulse(output: string): Promise<number> {
        const restMs = Number(await this.ask(["pulse", this.placeOf(output, "actuator")]))
        return restMs < 0 ? Infinity : restMs
    }

    /** For a relay that works the other way round, so that it is really safe. */
    async invert(output: string): Promise<void> {
        await this.ask(["invert", this.placeOf(output, "actuator")])
    }

    private placeOf(name: string, kind: "sensor" | "actuator"): number {
        return this.wiring.parts.filter(part => part.kind === kind).findIndex(part => part.name === name)
    }

    private async ask(request: unknown[], limitMs = GIVE_UP_MS): Promise<string[]> {
        if (this.failure) throw this.failure
        const id = this.nextId++
        let sends = 0
        const send = (): void => {
            // Counted in sends, so that a host that was itself held up does not blame the board.
            if (sends++ * RESEND_MS < limitMs) this.send(JSON.stringify([id, ...request]))
            else if (request[0] === "hello") this.fail("the check's program is on the board, but does not answer")
            else this.asked.get(id)!.reject(new PartFault("it does not answer"))
        }
        const timer = setInterval(send, RESEND_MS)
        try {
            return await new Promise((resolve, reject) => {
                this.asked.set(id, { items: new Set(), resolve, reject })
                send()
            })
        } finally {
            clearInterval(timer)
            this.asked.delete(id)
        }
    }
}

/** What a request gives, or the fault of its part. */
export function orFault<Result>(request: Promise<Result>): Promise<Result | PartFault> {
    return request.catch((error: unknown) => {
        if (error instanceof PartFault) return error
        throw error
    })
}
