import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll } from "vitest"
import { InputError } from "../../../support/input-error"
import { readSeries } from "../../../tools/logs/index"

/** Helpers on a scratch file that lives as long as the test file runs. In a text, " / " ends a line. */
export function scratchLog() {
    const folder = mkdtempSync(join(tmpdir(), "weensy-log-"))
    afterAll(() => rmSync(folder, { recursive: true }))
    const save = content => {
        const file = join(folder, "log.csv")
        writeFileSync(file, typeof content === "string" ? content.replaceAll(" / ", "\n") + "\n" : content)
        return file
    }
    const read = (content, options = {}) => readSeries(save(content), options)
    const trace = (content, options = {}) => {
        const { seconds, values } = read(content, options)
        return Array.from(seconds, (second, index) => `${second},${values[index]}`).join(" ")
    }
    const refusal = (content, options = {}) => {
        try {
            return `accepted as ${trace(content, options)}`
        } catch (error) {
            if (!(error instanceof InputError)) throw error
            return error.message.replace(folder, "")
        }
    }
    return { folder, save, read, trace, refusal }
}
