// What each command does.
import { allButtons } from "../../drivers/button"
import { requestRestart } from "../../firmware/firmware"
import { allActuators, Override } from "../../parts/actuator"
import { allCovers } from "../../parts/cover"
import { allSettings } from "../../parts/setting"
import { allNeeds, Need } from "../../psi/index"
import { countDroppedIn } from "../status"
import { topicLevel } from "../text"
import { hasBands, hasButtons, hasCovers, hasNeeds, hasSettings, hasTargets, hasThermostats } from "./declared"
import { boost, endForcedOn, isBoosted } from "./thermostat"
import { parseNumber } from "./values"

/** The first two levels of its topic below the board's, and its payload. */
export interface Command {
    level: string
    name: string
    text: string
    /** The text with no capitals, and no space around it. */
    word: string
}

/** A number, or a setting's value, is judged when it is obeyed, so that a refusal can say why. */
export function makesSense({ level, word }: Command): boolean {
    if (level === "override") return word === "on" || word === "off" || word === "auto"
    if (level === "thermostat") return word === "off" || word === "auto"
    if (level === "preset") return word === "boost" || word === "none"
    if (hasCovers() && level === "cover") return parseNumber(word) >= 0 && parseNumber(word) <= 100
    return word === "press" || level === "setting" || level === "low" || level === "high" || level === "target"
}

/** Gives the reason if it is refused. `otherBound` is the rest of a band. */
export function obey(command: Command, otherBound?: Command): string | void {
    const { level, name, word } = command
    if (level === "system" && name === "restart") return requestRestart()
    if (level === "override") return named(allActuators(), name)?.override(word as Override)
    if (level === "release") return named(allActuators(), name)?.release()
    if (hasButtons() && (level === "button" || level === "long-press")) {
        return named(allButtons(), name)?.press(level === "long-press")
    }
    if (hasCovers() && level === "cover") return named(allCovers(), name)?.moveTo(parseNumber(word) / 100)
    if (hasSettings() && level === "setting") {
        const setting = named(allSettings(), name)
        return setting?.set(setting.kind() === "choice" ? command.text : word)
    }
    const need = hasNeeds() && named(allNeeds(), name)
    return need ? changeNeed(need, level, word, otherBound) : undefined
}

function changeNeed(need: Need, level: string, word: string, otherBound?: Command): string | void {
    const other = otherBound ? parseNumber(otherBound.word) : undefined
    if (hasBands() && level === "low") return need.setBand(parseNumber(word), other)
    if (hasBands() && level === "high") return need.setBand(other, parseNumber(word))
    if (hasTargets() && level === "target") return need.setTarget(parseNumber(word))
    if (!hasThermostats()) return undefined
    if (level === "preset" && word === "boost") return boost(need)
    if (level === "preset" ? isBoosted(need) : level === "thermostat" && word === "off") endForcedOn(need)
    if (level !== "thermostat") return undefined
    return need.setMode(word as "off" | "auto")
}

function named<T extends { name: string }>(parts: T[], name: string): T | undefined {
    for (const part of parts) if (topicLevel(part.name, "_") === name) return part
    countDroppedIn()
    return undefined
}
