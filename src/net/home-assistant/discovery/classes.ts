// Home Assistant refuses an entity whose unit is not one of its device class's, so a class is given only when sure.

export type Measure = {
    unit_of_measurement?: string
    device_class?: string
}

/** Text, which stays in flash, where a table of objects would be on the heap. Each class is followed by its units. */
const CLASSES =
    "|temperature °C °F K |illuminance lx |pressure Pa hPa kPa bar mbar psi |voltage V mV |current A mA " +
    "|power W kW |frequency Hz kHz |distance mm cm m |weight g kg |signal_strength dBm |irradiance W/m² " +
    "|volume_storage L mL |volume_flow_rate L/min "

/** The class of a unit that several share, told by a word in the part's name. */
function classByName(name: string, unit: string): string {
    if (unit === "ppm") return name.includes("co2") ? "carbon_dioxide" : undefined
    if (unit !== "%") return undefined
    if (name.includes("soil") || name.includes("moist")) return "moisture"
    return name.includes("humid") ? "humidity" : name.includes("batt") ? "battery" : undefined
}

export function measureOf(name: string, unit: string): Measure {
    if (unit === "pH") return { device_class: "ph" }
    if (!unit) return {}
    const spelled = unit === "lux" ? "lx" : unit === "%RH" ? "%" : unit
    const start = CLASSES.lastIndexOf("|", Math.max(1, CLASSES.indexOf(` ${spelled} `))) + 1
    const byUnit = CLASSES.includes(` ${spelled} `) ? CLASSES.slice(start, CLASSES.indexOf(" ", start)) : undefined
    return {
        unit_of_measurement: spelled,
        device_class: unit === "%RH" ? "humidity" : (byUnit ?? classByName(name.toLowerCase(), unit)),
    }
}
