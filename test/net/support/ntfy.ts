// The real ntfy server, on a free loopback port.
import { type ChildProcess, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { describe, onTestFinished } from "vitest"
import { HOST, serve } from "./brokers"

export const TOPIC = "secret-topic-71"
export const TOKEN = "tk_0123456789abcdefghijklmnopqrs"
/** Has the form of a bcrypt hash. Nobody signs in with a password. */
const PASSWORD_HASH = `$2a$10$${"a".repeat(53)}`

export interface Notification {
    event: string
    title: string
    message: string
    priority?: number
    time: number
}

const ntfyPath = (process.env.PATH ?? "")
    .split(delimiter)
    .map(folder => join(folder, "ntfy"))
    .find(path => existsSync(path))

export function withNtfy(declare: () => void) {
    describe.skipIf(!ntfyPath)(ntfyPath ? "on ntfy" : "on ntfy (skipped: it is not installed)", declare)
}

/** It takes only `TOKEN`. */
export async function startNtfy(flags: string[] = []) {
    const { port, close } = await serve(() => {})
    await close()
    const folder = mkdtempSync(join(tmpdir(), "weensy-ntfy-"))
    // In place of the machine's own, which may name other servers.
    writeFileSync(join(folder, "server.yml"), "{}")
    const words = [
        ...["serve", "--config", join(folder, "server.yml"), "--listen-http", `${HOST}:${port}`],
        ...["--cache-file", join(folder, "cache.db"), "--auth-file", join(folder, "users.db")],
        ...["--auth-default-access", "read-only", "--auth-users", `keeper:${PASSWORD_HASH}:admin`],
        ...["--auth-tokens", `keeper:${TOKEN}`, "--visitor-request-limit-burst", "10000", ...flags],
    ]
    let child: ChildProcess | undefined
    const url = `http://${HOST}:${port}/${TOPIC}`
    const poll = async (query: string): Promise<Notification[]> => {
        const lines = (await (await fetch(`${url}/json?poll=1${query}`)).text()).split("\n").filter(Boolean)
        return lines.map(line => JSON.parse(line) as Notification).filter(({ event }) => event === "message")
    }
    const server = {
        port,
        url,
        async start() {
            const started = (child = spawn(ntfyPath!, words, { stdio: "pipe" }))
            let log = ""
            started.stderr!.on("data", text => (log = (log + text).slice(-4000)))
            const isUp = async () => log.includes("Listening") && (await poll("").then(Boolean, () => false))
            while (started.exitCode === null && !(await isUp())) await sleep(20)
            if (started.exitCode !== null) throw new Error(`ntfy did not start:\n${log}`)
        },
        async kill() {
            if (child?.kill("SIGKILL")) await once(child, "exit")
            child = undefined
        },
        /** What a phone has been sent. */
        delivered: () => poll(""),
        async scheduled() {
            const all = await poll("&scheduled=1")
            return all.filter(({ time }) => time > Date.now() / 1000)
        },
    }
    onTestFinished(async () => {
        await server.kill()
        rmSync(folder, { recursive: true })
    })
    await server.start()
    return server
}
