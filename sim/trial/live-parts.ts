// The parts of a wiring, kept up with a running scenario. A simulated board and an emulated one both read them.
import { type Connection, isExpanderOutput, partsOn, type Wiring } from "../../tools/boards/wiring"
import { type Clock, Pcf8574, Tca9554 } from "../chips"
import type { TargetHost } from "../targets/target"
import { Rig } from "./rig"

/** Whether weensy knows the pin or the chip behind it. */
export function isOnHardware({ pin, address, port }: Connection): boolean {
    return (pin ?? address ?? port) !== undefined
}

export function isPinOutput({ driver, pin }: Connection): boolean {
    return pin !== undefined && /Out$/.test(driver)
}

/** The parts that none of these connections has. */
export function partsBeside({ parts }: Wiring, connections: Connection[]): Wiring["parts"] {
    const known = connections.flatMap(partsOn)
    return parts.filter(({ name }) => !known.includes(name))
}

export class LiveParts extends Rig {
    /** `drive` puts a level, 0 to 1 of full scale, on an input. */
    constructor(
        private readonly layout: Wiring,
        private readonly host: Pick<TargetHost, "readSensor" | "driveOutput">,
        nowMs: Clock,
        private readonly drive: (gpio: number, level: number) => void,
    ) {
        super(layout, nowMs, drive)
        for (const expander of this.chips.filter(chip => chip instanceof Pcf8574 || chip instanceof Tca9554)) {
            const relays = layout.connections.filter(
                each => each.address === expander.address && isExpanderOutput(each),
            )
            expander.onChange = () => {
                for (const { part, channel, activeLow } of relays) {
                    const isOn =
                        expander instanceof Tca9554 && !activeLow
                            ? expander.drivesHigh(channel!)
                            : expander.pullsLow(channel!)
                    if (part) host.driveOutput(part, isOn ? 1 : 0)
                }
            }
        }
    }

    /** A scenario presses a button through the firmware, and not at its pin. */
    releaseButtons(): void {
        for (const { driver, part } of this.layout.connections) if (driver === "button") this.set(part!, 0)
    }

    /** Gives some sensors their present readings. One that is silent or gives no number fails as its hardware would. */
    sense(isWanted: (connection: Connection) => boolean): void {
        const sensed = this.layout.connections.filter(
            each => isWanted(each) && each.part && !isExpanderOutput(each) && each.driver !== "button",
        )
        for (const { part } of sensed) Object.assign(this.chipOf(part!) ?? {}, { fault: undefined })
        for (const { part, pin, driver, activeLow } of sensed) {
            const value = this.host.readSensor(part!)
            const chip = this.chipOf(part!)
            if (value !== undefined && !Number.isNaN(value)) this.set(part!, value)
            else if (chip) chip.fault = value === undefined ? "absent" : chip.senselessFault
            else if (pin) this.drive(pin.gpio, driver === "digitalIn" && activeLow ? 1 : 0)
        }
    }
}
