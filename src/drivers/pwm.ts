import * as ds from "@devicescript/core"
import { OutputDriver } from "../parts/actuator"
import { setDuty } from "./hardware"
import { declareUse } from "./use"

/** A dimmer, or a fan's speed: `pwmOut(startLightBulb({ pin: pins.GP15, dimmable: true }))`. */
export function pwmOut(output: ds.LightBulb): OutputDriver {
    const driver: OutputDriver = { write: async level => await setDuty(output, level) }
    declareUse(driver, { driver: "pwmOut", role: output })
    return driver
}
