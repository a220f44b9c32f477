// A shaded, twin-wall greenhouse of about 4 m² and 8 m³, with water barrels and one bed.
//
// T is the air, M the barrels, v the vapour in g/m³, S the sun, Q the air exchanged, and "o" marks the outdoors:
//   air     · dT/dt = heater + lamp + 0.6 sunM2 S − latent · E − mass link (T − M) − (wall + air's heat · Q) (T − To)
//   barrels · dM/dt = 0.4 sunM2 S + mass link (T − M)
//   40 m³   · dv/dt = E − C − Q (v − vo)
// E is what the plants give off, which the soil loses, and C what condenses on the cover.
import { InputError, suggest } from "../../support/input-error"
import type { Figure, World } from "./world"
import { AIR_JOULES_PER_M3_K, LATENT_JOULES_PER_GRAM, saturationGramsPerM3 } from "./air"
import type { Outdoors, Weather } from "./climates"
import { Score } from "./score"

/** What a scenario may change. */
export const DEFAULT_HOUSE = {
    heaterWatts: 1500,
    fanWatts: 60,
    pumpWatts: 30,
    lampWatts: 150,
    lampLux: 12_000,
    fanM3PerHour: 500,
    pumpLitresPerMinute: 2,
    wallWattsPerKelvin: 30,
    /** The area of level ground that gets as much sun as the inside does. */
    sunM2: 1.2,
}
export type House = typeof DEFAULT_HOUSE

export const DEFAULT_START = { temperature: 21, humidity: 60, soil: 45 }
export type Start = typeof DEFAULT_START

const AIR_JOULES_PER_K = 120_000
const MASS_JOULES_PER_K = 600_000
const MASS_WATTS_PER_K = 60
const SUN_SHARE_TO_MASS = 0.4
const LEAK_M3_PER_HOUR = 8
const OPEN_DOOR_M3_PER_HOUR = 250
/** The air's 8 m³, and surfaces that take up and give back moisture. */
const MOISTURE_M3 = 40
const COVER_M3_PER_HOUR = 90
/** How far the cover's inner face is from the inside temperature toward the outside one. */
const COVER_CHILL = 0.35
const SOIL_LITRES_PER_PERCENT = 0.6
const SOAK_SECONDS = 600
const DRAIN_SECONDS = 3600
const FIELD_CAPACITY_PERCENT = 65
const WILTING_PERCENT = 10
const UNSTRESSED_PERCENT = 30
const LUX_PER_SUN = 46
/** The fastest time constant, that of moisture with the fan on and the door open, is about three minutes. */
const LONGEST_STEP_SECONDS = 10
const WEATHER_PERIOD_SECONDS = 30

export class GreenhouseWorld implements World {
    readonly breakable = ["heater", "fan", "pump", "tank", "lamp", "door"]

    private readonly broken = new Set<string>()
    private readonly score = new Score()
    private seconds = 0
    private outdoors!: Outdoors
    private outdoorVapour = 0
    private nextWeatherSeconds = 0
    private air: number
    private mass: number
    /** g/m³ */
    private vapour: number
    private humidity: number
    private soil: number
    /** Water that has been pumped and has not yet reached the probe. */
    private soakingLitres = 0
    private lamp = 0

    constructor(
        private readonly weather: Weather,
        private readonly house: House = DEFAULT_HOUSE,
        start: Start = DEFAULT_START,
    ) {
        this.air = this.mass = start.temperature
        this.humidity = start.humidity
        this.vapour = (saturationGramsPerM3(this.air) * start.humidity) / 100
        this.soil = start.soil
        this.lookOutside()
    }

    step(seconds: number, outputs: Readonly<Record<string, number>>): void {
        this.score.countSwitchings(outputs)
        const { broken, house } = this
        const { fan = 0, pump = 0 } = outputs
        const heater = broken.has("heater") ? 0 : (outputs.heater ?? 0)
        this.lamp = broken.has("lamp") ? 0 : (outputs.lamp ?? 0)
        const heatWatts = heater * house.heaterWatts + this.lamp * house.lampWatts
        const airM3PerHour =
            LEAK_M3_PER_HOUR +
            (broken.has("fan") ? 0 : fan * house.fanM3PerHour) +
            (broken.has("door") ? OPEN_DOOR_M3_PER_HOUR : 0)
        const litresPerSecond = broken.has("tank") || broken.has("pump") ? 0 : (pump * house.pumpLitresPerMinute) / 60
        // A blocked fan and a dry pump still turn, and draw power; a dead heater or lamp draws none.
        this.score.spend(
            seconds * (heatWatts + fan * house.fanWatts + pump * house.pumpWatts),
            seconds * litresPerSecond,
        )
        for (let left = seconds; left > 0; left -= LONGEST_STEP_SECONDS) {
            this.advance(Math.min(left, LONGEST_STEP_SECONDS), heatWatts, airM3PerHour / 3600, litresPerSecond)
        }
    }

    read(): Record<string, number> {
        return { temperature: this.air, humidity: this.humidity, soil: this.soil, light: this.lux() }
    }

    /** The air's sensors hang outside, the soil probe lies dry on the bed, and the light sensor is face down. */
    surroundings(): Record<string, number> {
        return { temperature: this.outdoors.temperature, humidity: this.outdoors.humidity, soil: 5, light: 0 }
    }

    breakPart(name: string): void {
        this.broken.add(this.known(name))
    }

    repair(name: string): void {
        this.broken.delete(this.known(name))
    }

    summary(): Record<string, Figure> {
        return this.score.figures()
    }

    private known(name: string): string {
        if (this.breakable.includes(name)) return name
        throw new InputError(`the greenhouse has no part "${name}" to break; ${suggest(name, this.breakable)}`)
    }

    private lux(): number {
        return LUX_PER_SUN * this.outdoors.sun + this.lamp * this.house.lampLux
    }

    private lookOutside(): void {
        this.outdoors = this.weather(this.seconds)
        this.outdoorVapour = (saturationGramsPerM3(this.outdoors.temperature) * this.outdoors.humidity) / 100
        this.nextWeatherSeconds = this.seconds + WEATHER_PERIOD_SECONDS
    }

    private advance(seconds: number, heatWatts: number, airM3PerSecond: number, litresPerSecond: number): void {
        const { air, house, outdoors, vapour } = this
        const saturation = saturationGramsPerM3(air)
        const lux = this.lux()

        const wetness = Math.min(1, Math.max(0, (this.soil - WILTING_PERCENT) / (UNSTRESSED_PERCENT - WILTING_PERCENT)))
        const leafM3PerHour = 10 + (25 * lux) / (lux + 10_000)
        const transpired = (wetness * leafM3PerHour * Math.max(0, saturation - vapour)) / 3600
        const coverSaturation = saturationGramsPerM3(air - COVER_CHILL * (air - outdoors.temperature))
        const condensed = (COVER_M3_PER_HOUR * Math.max(0, vapour - coverSaturation)) / 3600
        const vented = airM3PerSecond * (vapour - this.outdoorVapour)

        const sunWatts = house.sunM2 * outdoors.sun
        const toMassWatts = MASS_WATTS_PER_K * (air - this.mass)
        const lostWatts =
            (house.wallWattsPerKelvin + AIR_JOULES_PER_M3_K * airM3PerSecond) * (air - outdoors.temperature)
        const gainedWatts = heatWatts + (1 - SUN_SHARE_TO_MASS) * sunWatts - LATENT_JOULES_PER_GRAM * transpired
        this.air += (seconds * (gainedWatts - toMassWatts - lostWatts)) / AIR_JOULES_PER_K
        this.mass += (seconds * (SUN_SHARE_TO_MASS * sunWatts + toMassWatts)) / MASS_JOULES_PER_K

        this.vapour = Math.min(saturation, vapour + (seconds * (transpired - condensed - vented)) / MOISTURE_M3)
        this.humidity = (100 * this.vapour) / saturation

        const soaked = this.soakingLitres / SOAK_SECONDS
        const drained = Math.max(0, this.soil - FIELD_CAPACITY_PERCENT) / DRAIN_SECONDS
        this.soakingLitres += seconds * (litresPerSecond - soaked)
        this.soil = Math.min(
            100,
            this.soil + seconds * ((soaked - transpired / 1000) / SOIL_LITRES_PER_PERCENT - drained),
        )

        this.score.judge(seconds, this.air, this.humidity, this.soil, lux)
        this.seconds += seconds
        if (this.seconds >= this.nextWeatherSeconds) this.lookOutside()
    }
}
