// The weensy command on a real pseudo-terminal, with a person at its keys.
import { spawn } from "node:child_process"
import { randomUUID } from "node:crypto"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { stripVTControlCharacters } from "node:util"
import { packageRoot } from "../../tools/compile/compile"

export const KEYS = { enter: "\r", down: "\x1b[B", interrupt: "\x03" }
const OPEN_QUESTION = /◆ {2}(.*\?.*)\n((?:│.*\n)+)└\s*$/

/** Gives the keys for a question. `screen` is all that has been printed, and `choices` the question's own lines. */
export type Answerer = (question: string, screen: string, choices: string) => string

/** The keys that pick the choice with this text. */
export const pick = (choices: string, text: string) =>
    KEYS.down.repeat(choices.split("\n").findIndex(line => line.includes(text))) + KEYS.enter

export async function inTerminal(root: string, args: string[], answer: Answerer) {
    const script = join(root, `${randomUUID()}.sh`)
    const command = [process.execPath, join(packageRoot, "bin/weensy.js"), ...args].map(word => `'${word}'`).join(" ")
    writeFileSync(script, `trap : INT\nstty cols 200 rows 50\n${command}\necho "status $?"\n`)
    const env = { ...process.env, TERM: "xterm", WEENSY_RUNTIME_URL: "http://127.0.0.1:1" }
    const socat = spawn("socat", ["STDIO", `EXEC:sh ${script},pty,setsid,ctty,stderr`], { cwd: root, env })
    let printed = ""
    socat.stdout.setEncoding("utf8").on("data", text => (printed += text))
    socat.stdin.on("error", () => {})
    const screen = (from = 0) => stripVTControlCharacters(printed.slice(from)).replaceAll("\r", "")
    try {
        for (let answeredAt = 0, waitedMs = 0; ; waitedMs += 50) {
            const status = /status (\d+)\n/.exec(screen())
            if (status) return { status: Number(status[1]), screen: screen() }
            if (waitedMs > 400_000) throw new Error(`the command is stuck:\n${screen()}`)
            const [, question, choices] = OPEN_QUESTION.exec(screen(answeredAt)) ?? []
            if (question) {
                answeredAt = printed.length
                socat.stdin.write(answer(question, screen(), choices))
            }
            await sleep(50)
        }
    } finally {
        socat.kill()
    }
}
