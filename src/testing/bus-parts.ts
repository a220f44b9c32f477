// Stands a simulated part, served over Jacdac, in for each one that the firmware has not wired.
import * as ds from "@devicescript/core"
import { reportParts } from "../firmware/telemetry"
import { allActuators, OutputDriver } from "../parts/actuator"
import { allSensors, SensorDriver } from "../parts/sensor"

let partCount = 0
let reportedCount = 0

/** Roles bind to services of their class in the order of their names, so the names carry the index. */
function roleName(): string {
    return `w${100 + partCount}`
}

/** The stock handler starts a fiber for each packet of each role, and nothing here subscribes to any. */
function quiet<T extends ds.Role>(role: T): T {
    role._onPacket = undefined
    return role
}

class BusSensor implements SensorDriver {
    constructor(
        private readonly role: ds.DcVoltageMeasurement,
        readonly busIndex: number,
    ) {}

    async read(): Promise<number> {
        return await this.role.reading.read()
    }
}

class BusOutput implements OutputDriver {
    constructor(
        private readonly role: ds.Relay | ds.LightBulb,
        private readonly hasLevels: boolean,
        readonly busIndex: number,
    ) {}

    async write(level: number): Promise<void> {
        if (this.hasLevels) await (this.role as ds.LightBulb).intensity.write(level)
        else await (this.role as ds.Relay).enabled.write(level > 0)
    }
}

/** Safe to call again when more parts have been declared. */
export function wireParts(): void {
    for (const part of allSensors()) {
        if (part.driver() || part.isDerived()) continue
        part.wire(new BusSensor(quiet(new ds.DcVoltageMeasurement(roleName())), partCount++))
        // A scenario gives true values, which need no calibration.
        part.dropCalibration()
    }
    for (const part of allActuators()) {
        if (part.driver()) continue
        const levels = part.hasLevels()
        const role = levels ? new ds.LightBulb(roleName()) : new ds.Relay(roleName())
        part.wire(new BusOutput(quiet(role), levels, partCount++))
    }
    const count = allSensors().length + allActuators().length
    if (count > reportedCount) reportParts()
    reportedCount = count
}
