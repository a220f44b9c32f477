import { plainText } from "./numbers"

/** A name as a person would match it: no case, accents or punctuation, and words one space apart. */
export function fold(name: string): string {
    return plainText(name)
        .normalize("NFD")
        .replace(/\p{M}/gu, "")
        .toLowerCase()
        .replace(/[^\p{L}\d%]+/gu, " ")
        .trim()
}

const TIME_NAME =
    /time|date|stamp|epoch|unix|datum|zeit|uhr|fecha|heure|tijd|czas|elapsed|millis|created|last (changed|updated)|^(ts|dt|utc|gmt|when|day|tag|hora|ora|tid|cas|data|hh ?mm( ?ss)?)\b|дата|время|时间|時間|日時|日付|日期|時刻/

export function isTimeName(name: string): boolean {
    return TIME_NAME.test(fold(name))
}

export function isClockName(name: string): boolean {
    return /^((utc|lst|local|obs) ?)?(time|hours?|hr|hh|hr ?mn|hh ?mm( ?ss)?|uhrzeit|zeit|stunde|hora|heure|ora|tijd|tid)( (of day|utc|gmt|lst|local|h\w*|mm|ss))*$/.test(
        fold(name),
    )
}

/** A column that says which sensor a row is from. */
export function isKeyName(name: string): boolean {
    return /^(entity|statistic|sensor|device|probe|node|station|channel|topic|metric|series|field|variable|parameter|feed|location|room|name)( ?(id|name|key))?$/.test(
        fold(name),
    )
}

export function isValueName(name: string): boolean {
    return /^(state|value|reading|mean|val|payload|wert)\b/.test(fold(name))
}

export function isUnitName(name: string): boolean {
    return /^(units?|unit of measurement|uom|einheit)$/.test(fold(name))
}

export function isCounterName(name: string): boolean {
    return /^(|no|nr|n|id|index|row|record|sample|entry id|serial number|unnamed 0)$/.test(fold(name))
}
