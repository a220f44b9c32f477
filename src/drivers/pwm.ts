import * as ds from "@devicescript/core"
import { OutputDriver } from "../parts/actuator"
import { declared, setDuty } from "./hardware"

/** A dimmer, or a fan's speed: `pwmOut(startLightBulb({ pin: pins.GP15, dimmable: true }))`. */
export function pwmOut(output: ds.LightBulb): OutputDriver {
    return declared({ driver: "pwmOut", role: output }, { write: async level => await setDuty(output, level) })
}
