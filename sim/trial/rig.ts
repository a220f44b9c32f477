// Puts on a simulated board the parts that its wiring names.
import { Aht20, Bh1750, type Clock, type I2cChip, Sht3x, Ssd1306 } from "../chips"
import { type Connection, rawReading, type Wiring } from "../../tools/boards/wiring"

function makeChip({ driver, address, options }: Connection, nowMs: Clock): I2cChip {
    if (driver === "SSD1306") return new Ssd1306(nowMs, address, options.height as number)
    return new (driver === "SHT3x" ? Sht3x : driver === "AHT20" ? Aht20 : Bh1750)(nowMs, address)
}

/** The chips and the voltages of a wiring, driven by the parts' names and in their units. */
export class Rig {
    readonly chips: I2cChip[] = []

    /** `drivePin` puts a level, 0 to 1 of full scale, on an input. */
    constructor(
        private readonly wiring: Wiring,
        nowMs: Clock,
        private readonly drivePin: (gpio: number, level: number) => void,
    ) {
        for (const connection of wiring.connections) {
            if (connection.address !== undefined && !this.chipAt(connection.address)) {
                this.chips.push(makeChip(connection, nowMs))
            }
        }
    }

    /** The chip behind a sensor, to give it a fault. */
    chipOf(part: string): I2cChip | undefined {
        return this.chipAt(this.connectionOf(part)?.address)
    }

    /** Makes a sensor read a value. False if no chip or pin is known to be behind it. */
    set(part: string, value: number): boolean {
        const connection = this.connectionOf(part)
        if (!connection) return false
        const { driver, pin, quantity, activeLow } = connection
        if (quantity) Object.assign(this.chipOf(part)!, { [quantity]: value })
        else if (pin && driver === "analogIn") this.drivePin(pin.gpio, rawReading(connection, value))
        else if (pin && driver === "digitalIn") this.drivePin(pin.gpio, value >= 0.5 === activeLow ? 0 : 1)
        else return false
        return true
    }

    private connectionOf(part: string): Connection | undefined {
        return this.wiring.connections.find(each => each.part === part || each.otherParts.includes(part))
    }

    private chipAt(address: number | undefined): I2cChip | undefined {
        return this.chips.find(chip => chip.address === address)
    }
}
