// Requests that this computer makes to the services which call a person.
import type { LocalSettings } from "./network-settings"
import type { Endpoint } from "./phone"

const PATIENCE_MS = 15_000
const TEXT = "this is a test; the board's alerts will arrive like this one"

interface Problem {
    cause: string
    advice: string
}

export interface TestMessage {
    service: "ntfy" | "webhook"
    /** Safe to print. */
    server: string
    send(): Promise<Problem | undefined>
}

/** The status of the answer, or 0 if none came. Like a board, it follows no redirect. */
export async function request(
    { url, token }: Endpoint,
    method: string,
    body?: string,
    type = "text/plain",
): Promise<number> {
    const headers = { "Content-Type": type, ...(token && { Authorization: `Bearer ${token}` }) }
    try {
        const answer = await fetch(url, {
            method,
            body,
            headers,
            redirect: "manual",
            signal: AbortSignal.timeout(PATIENCE_MS),
        })
        await answer.body?.cancel()
        return answer.status
    } catch {
        return 0
    }
}

function problemOf(status: number, prefix: string): Problem | undefined {
    if (status >= 200 && status < 300) return undefined
    if (status === 0) return { cause: "does not answer", advice: `check ${prefix}_URL, and this computer's network` }
    if (status === 429) return { cause: "has had too many messages (429)", advice: "try again later" }
    if (status >= 500) return { cause: `fails (${status})`, advice: "try again later" }
    const wrong =
        status === 401 ? `${prefix}_TOKEN` : status === 403 ? `${prefix}_TOKEN and ${prefix}_URL` : `${prefix}_URL`
    return { cause: `refuses the message (${status})`, advice: `check ${wrong}` }
}

/** One for each service that the settings name. */
export function testMessages({ ntfy, webhook, deviceName: device = "weensy" }: LocalSettings): TestMessage[] {
    const messages: TestMessage[] = []
    if (ntfy) {
        const url = new URL(`?${new URLSearchParams({ title: `${device}: test`, priority: "4" })}`, ntfy.url)
        const send: TestMessage["send"] = async () => problemOf(await request({ ...ntfy, url }, "POST", TEXT), "NTFY")
        messages.push({ service: "ntfy", server: ntfy.url.host, send })
    }
    if (webhook) {
        const json = JSON.stringify({
            device,
            board: "",
            event: "test",
            name: "test",
            text: TEXT,
            urgency: "normal",
            isOver: false,
            ageSeconds: 0,
        })
        const send: TestMessage["send"] = async () =>
            problemOf(await request(webhook, "POST", json, "application/json"), "WEBHOOK")
        messages.push({ service: "webhook", server: webhook.url.host, send })
    }
    return messages
}
