// The things that hold heat, moisture and water. Each exchange is solved exactly, so no step is too long to be stable.
import { saturationGramsPerM3 } from "../air"

/** The share of a difference that is gone after so many time constants. */
export function settled(timeConstants: number): number {
    return -Math.expm1(-timeConstants)
}

export class Mass {
    /** With no end of joules, it stays as it is. */
    constructor(
        readonly joulesPerKelvin: number,
        public celsius: number,
    ) {}

    heat(joules: number): void {
        this.celsius += joules / this.joulesPerKelvin
    }

    conduct(other: Mass, wattsPerKelvin: number, seconds: number): void {
        const kelvinPerJoule = 1 / this.joulesPerKelvin + 1 / other.joulesPerKelvin
        if (kelvinPerJoule === 0) return
        const joules =
            ((this.celsius - other.celsius) * settled(wattsPerKelvin * seconds * kelvinPerJoule)) / kelvinPerJoule
        this.heat(-joules)
        other.heat(joules)
    }
}

export class Air {
    gramsPerM3 = 0

    constructor(
        readonly mass: Mass,
        readonly m3: number,
        humidityPercent: number,
    ) {
        this.setHumidity(humidityPercent)
    }

    humidityPercent(): number {
        return Math.min(100, (100 * this.gramsPerM3) / saturationGramsPerM3(this.mass.celsius))
    }

    setHumidity(percent: number): void {
        this.gramsPerM3 = (saturationGramsPerM3(this.mass.celsius) * percent) / 100
    }

    /** What it cannot hold condenses, and is gone. */
    moisten(grams: number): void {
        this.gramsPerM3 = Math.min(
            saturationGramsPerM3(this.mass.celsius),
            Math.max(0, this.gramsPerM3 + grams / this.m3),
        )
    }

    exchange(outside: Air, m3: number): void {
        this.moisten(this.m3 * (outside.gramsPerM3 - this.gramsPerM3) * settled(m3 / this.m3))
    }
}

export class Tank {
    spiltLitres = 0

    constructor(
        readonly fullLitres: number,
        public litres: number,
    ) {}

    fill(litres: number): void {
        this.spiltLitres += Math.max(0, this.litres + litres - this.fullLitres)
        this.litres = Math.min(this.fullLitres, this.litres + litres)
    }

    /** Gives how much there was to take. */
    take(litres: number): number {
        const taken = Math.min(litres, this.litres)
        this.litres -= taken
        return taken
    }
}

/** Anything else that can be measured, such as CO2 or pH. */
export class Stock {
    constructor(
        public value: number,
        /** Its value in the surroundings. */
        readonly outside: number,
    ) {}

    exchange(changes: number): void {
        this.value += (this.outside - this.value) * settled(changes)
    }
}
