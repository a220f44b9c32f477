import { plainText } from "./numbers"

export type TemperatureUnit = "C" | "F" | "K"

const NAMED: [RegExp, TemperatureUnit][] = [
    [/fahrenheit|华氏|華氏/i, "F"],
    [/celsius|celcius|centigrade|摄氏|摂氏/i, "C"],
    [/kelvin/i, "K"],
]
// In a wrong or unknown code page the degree sign is some other character, or two.
const AFTER_DEGREE =
    /(?:(?:[°*]|deg(?:rees?)?\.?|grad)[ _]?|(?:^|[ ([_,])(?:[^ -~]{1,3}|\?{1,2})|[([]o)([cfk])(?![\p{L}\d])/iu
const ALONE = /^([cfk])$|[([] ?([cfk]) ?[)\]]/i
const LONE_LETTER =
    /(?:(?<!:|sensor|probe|channel|zone|room|bed|bay)[ _,./-]([cfk])|(?:temp|temperature|tmp)\d*([cf]))(?=$|[ _(,])/i
const AT_END_OF_CAMEL_CASE = /[a-z\d]([CF])$/
const TEMPERATURE =
    /temp|tmp|teplot|therm|dew|heat.?index|температур|温度|気温|온도|^t(air|out|in|avg|min|max)?\d*(?![a-z])/i

const KNOWN_UNIT =
    /^(°?[cfk]|deg.*|celsius|fahrenheit|kelvin|% ?(rh|rf|vwc)?|rh|percent|k?lu?x|[hk]?pa|m?bar|mb|psi|inhg|mmhg|pp[mb]|[mk]?[vaw]|k?wh|[mck]?m|in|[mk]?g|m?l|s|dbm?|hz|°|mph|.*[a-zμ]\/[a-z].*)$/i

export function isTemperatureName(name: string): boolean {
    return TEMPERATURE.test(name)
}

/** The unit that a column's name or a cell's suffix states. */
export function temperatureUnitOf(label: string): TemperatureUnit | undefined {
    const text = plainText(label).replace(/\bo(?=[CF]\b)/, "°")
    const named = NAMED.find(([pattern]) => pattern.test(text))?.[1]
    if (named) return named
    // A lone letter is a unit in "temp_f", but not in "channel_f".
    const atEnd = isTemperatureName(text) ? (LONE_LETTER.exec(text) ?? AT_END_OF_CAMEL_CASE.exec(text)) : null
    const match = AFTER_DEGREE.exec(text) ?? ALONE.exec(text) ?? atEnd
    return (match?.[1] ?? match?.[2])?.toUpperCase() as TemperatureUnit | undefined
}

/** 0.1 for "in 0.1 °C", "(1/10 mm)" or "tenths of a degree". An accuracy of 0.1 °C is no scale. */
export function scaleStatedIn(label: string): number | undefined {
    if (/accura|resolution|precision|round|nearest|±|\+\/-/i.test(label)) return undefined
    if (/\b(tenths|zehntel|tienden|dixièmes)\b|\bdeci-?(degree|celsius)/i.test(label)) return 0.1
    if (/\bhundredths\b|\bcenti-?(degree|celsius)/i.test(label)) return 0.01
    const [, fraction, divisor] =
        /(?:\b(?:in|units? of)\s+\(?|[([]|units?\W+)(?:(0[.,]0*1)|1\/(10+))(?!\d)(?! ?c?m\b(?!\/))/i.exec(label) ?? []
    const [, factor] = /(?:[°\s([_][CF%]?\s?[x×*]|(?:times|multiplied by) ) ?(10{1,3})\b/i.exec(label) ?? []
    return fraction ? Number(fraction.replace(",", ".")) : 1 / Number(divisor ?? factor) || undefined
}

export function isUnit(cell: string): boolean {
    const text = plainText(cell).replace(/^[([](.*)[)\]]$/, "$1")
    return KNOWN_UNIT.test(text) || (text.length <= 4 && temperatureUnitOf(text) !== undefined)
}

export function toCelsius(value: number, unit: TemperatureUnit | undefined): number {
    if (unit === "F") return tidy(((value - 32) * 5) / 9)
    return unit === "K" ? tidy(value - 273.15) : value
}

/** Drops the error that arithmetic leaves, so that 55.94 °F is 13.3 °C. */
export function tidy(value: number): number {
    return Math.round(value * 1e6) / 1e6
}
