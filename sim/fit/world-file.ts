// The text of a fitted world.
import { basename } from "node:path"
import { Document, isCollection, type Node, YAMLMap, YAMLSeq } from "yaml"
import { printable } from "../../support/terminal"
import type { Account } from "./account"
import type { Described, Entry } from "./describe"

const WIDTH = 116

const SECTIONS = {
    masses: "What holds heat, in joules per kelvin. A litre of water has 4,200.",
    links: "What heat passes between, in watts per kelvin.",
    tanks: "What holds water. `start` is in per cent, and `drains` is the time to lose two thirds.",
    outputs: "What each output does at full power.",
    upsets: "What happens by itself.",
    sensors: "What each sensor reads. `lag` makes it slow, and `delay` makes it late.",
}

function wrapped(text: string, start: string): string {
    const lines = text.match(new RegExp(`\\S.{0,${WIDTH - start.length}}(?= |$)|\\S+`, "g")) ?? []
    return lines.map(line => `${start}${line}\n`).join("")
}

const comment = (text: string): string => wrapped(printable(text), "# ")

/** Each entry on a line of its own. Several of one name make a list. */
function sectionText(key: string, entries: Entry[]): string {
    const document = new Document()
    const nodeOf = (value: unknown, remark?: string): Node => {
        const node = document.createNode(value)
        if (isCollection(node)) node.flow = true
        if (remark) node.comment = ` ${printable(remark)}`
        return node
    }
    const section = entries[0].name === undefined ? new YAMLSeq() : new YAMLMap()
    for (const { name, value, comment: remark } of entries) {
        const all = entries.filter(entry => entry.name === name).map(entry => entry.value)
        if (section instanceof YAMLSeq) section.add(nodeOf(value, remark))
        else section.set(name, nodeOf(all.length > 1 ? all : value, remark))
    }
    document.set(key, section)
    return document.toString({ lineWidth: 0 })
}

/** The YAML library would give each of several hundred numbers a line. */
function roomText({ value, comment: remark = "" }: Entry): string {
    if (typeof value === "number") return `${comment(`The room, in °C. ${remark}`)}room: ${value}\n`
    const { every, recorded } = value as { every: string; recorded: number[] }
    const numbers = wrapped(recorded.join(", "), "    ")
    return `${comment(`The room, in °C. ${remark}`)}room:\n  every: ${every}\n  recorded: [\n${numbers}    ]\n`
}

export function worldText(logFile: string, described: Described, { findings, verdict, cautions }: Account): string {
    const head = [
        `Fitted to ${basename(logFile)} by weensy fit.`,
        ...findings,
        verdict,
        ...described.assumptions,
        ...cautions,
    ]
    const sections = Object.entries(SECTIONS).flatMap(([key, meaning]) => {
        const entries = described[key as keyof typeof SECTIONS]
        return entries.length > 0 ? comment(meaning) + sectionText(key, entries) : []
    })
    return [head.map(comment).join(""), ...sections, ...(described.room ? [roomText(described.room)] : [])].join("\n")
}
