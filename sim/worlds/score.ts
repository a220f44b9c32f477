import type { Figure } from "./world"

export const COMFORT_CELSIUS = [18, 28] as const

const outside = (value: number, low: number, high: number): number => Math.max(0, low - value, value - high)

/** How well a greenhouse was kept, and at what cost, from the true values and not from any sensor's. */
export class Score {
    private readonly wasOn: Record<string, boolean> = {}
    private hours = 0
    private comfortHours = 0
    private degreeHours = 0
    private dampHours = 0
    private soilHours = 0
    private luxHours = 0
    private coldest = Infinity
    private hottest = -Infinity
    private joules = 0
    private litres = 0
    private switchings = 0

    countSwitchings(outputs: Readonly<Record<string, number>>): void {
        for (const name in outputs) this.wasOn[name] ??= false
        for (const name in this.wasOn) {
            const isOn = outputs[name] > 0
            if (isOn !== this.wasOn[name]) this.switchings++
            this.wasOn[name] = isOn
        }
    }

    spend(joules: number, litres: number): void {
        this.joules += joules
        this.litres += litres
    }

    judge(seconds: number, celsius: number, humidity: number, soil: number, lux: number): void {
        const hours = seconds / 3600
        const degrees = outside(celsius, ...COMFORT_CELSIUS)
        const damp = outside(humidity, 0, 85)
        const soilPoints = outside(soil, 35, 60)
        this.hours += hours
        if (degrees + damp + soilPoints === 0) this.comfortHours += hours
        this.degreeHours += hours * degrees
        this.dampHours += hours * damp
        this.soilHours += hours * soilPoints
        this.luxHours += hours * lux
        this.coldest = Math.min(this.coldest, celsius)
        this.hottest = Math.max(this.hottest, celsius)
    }

    figures(): Record<string, Figure> {
        const { hours } = this
        const figure = (label: string, value: number, unit: string): Figure => ({
            label,
            value: Number.isFinite(value) ? Math.round(value * 100) / 100 : 0,
            unit,
        })
        return {
            comfortPercent: figure("time in comfort", (100 * this.comfortHours) / hours, "%"),
            degreeHours: figure("outside 18 to 28 °C", this.degreeHours, "°C·h"),
            coldestCelsius: figure("coldest", this.coldest, "°C"),
            hottestCelsius: figure("hottest", this.hottest, "°C"),
            dampPercentHours: figure("humidity over 85 %", this.dampHours, "%·h"),
            soilPercentHours: figure("soil outside 35 to 60 %", this.soilHours, "%·h"),
            lightKiloluxHoursPerDay: figure("light a day", (24 * this.luxHours) / hours / 1000, "klx·h"),
            energyKwh: figure("energy", this.joules / 3.6e6, "kWh"),
            waterLitres: figure("water", this.litres, "L"),
            switchings: figure("relay switchings", this.switchings, ""),
        }
    }
}
