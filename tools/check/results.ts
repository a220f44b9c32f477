// What `weensy check` has found, and where in the sources each mistake is put right.
import { resolve } from "node:path"
import { readTextFile } from "../../support/text"
import type { Connection } from "../boards/wiring"

export interface Result {
    verdict: "passed" | "skipped" | "failed"
    /** A part's name, or a chip's. */
    subject: string
    text: string
    /** For a mistake: `file:line`, and what to change there or at the board. */
    remedy?: string
}

interface Line {
    place: string
    code: string
}

/** Where to look for the line of a mistake. */
export interface Clues {
    part?: string
    connection?: Connection
    /** Text that the line has, which goes before the rest. */
    text?: string
}

export function cluesOf({ name, connection }: { name: string; connection?: Connection }): Clues {
    return { part: name, connection }
}

const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}.(]/gu, "")

export class Results {
    readonly all: Result[] = []
    /** An output is on when it should be off, or drives another's load. */
    hasUnsafeOutput = false

    private readonly lines: Line[]
    private readonly faulty = new Set<string | undefined>()

    /** `files` are from the project's root, the wiring file first. */
    constructor(
        root: string,
        private readonly files: string[],
        private readonly onResult: (result: Result) => void,
    ) {
        this.lines = files.flatMap(file =>
            readTextFile(resolve(root, file))
                .split("\n")
                .map((text, index) => ({ place: `${file}:${index + 1}`, code: text.replace(/\/\/.*|^import .*/, "") })),
        )
    }

    pass(subject: string, text: string): void {
        this.add({ verdict: "passed", subject, text })
    }

    skip(subject: string, text: string): void {
        this.add({ verdict: "skipped", subject, text })
    }

    fail(subject: string, text: string, clues: Clues, change: string): void {
        this.faulty.add(clues.part)
        this.add({ verdict: "failed", subject, text, remedy: `${this.find(clues)?.place ?? this.files[0]}: ${change}` })
    }

    /** Further checks of such a part would only find the same mistake again. */
    ruleOut(parts: string[]): void {
        for (const part of parts) this.faulty.add(part)
    }

    isFaulty(part: string): boolean {
        return this.faulty.has(part)
    }

    /** The call that wires a part, such as `roofA.wire`. */
    wireCall(clues: Clues): string {
        const line = this.find(clues)
        return /[\w$.]+\.wire\b/.exec(line?.code ?? "")?.[0] ?? `${clues.part}.wire`
    }

    add(result: Result): void {
        this.all.push(result)
        this.onResult(result)
    }

    private find({ text, part, connection }: Clues): Line | undefined {
        const pin = connection?.pin ?? connection?.port?.cs ?? connection?.port?.miso
        const tests = [
            text && ((code: string) => code.toLowerCase().includes(text.toLowerCase())),
            part &&
                ((code: string) =>
                    [...code.matchAll(/([\w$]+)\.wire\b/g)].some(([, name]) => plain(name) === plain(part))),
            pin && ((code: string) => new RegExp(`\\.${pin.label}\\b`).test(code)),
            connection && ((code: string) => plain(code).includes(`${plain(connection.driver)}(`)),
        ]
        for (const test of tests) {
            const line = test && this.lines.find(({ code }) => test(code))
            if (line) return line
        }
    }
}
