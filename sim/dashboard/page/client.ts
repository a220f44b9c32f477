// The page's line to its server. It asks for the next view only when it has drawn the last, so it never falls behind.
import type { PageCommand, View } from "./types"

const BUSY_EVERY_MS = 150
const IDLE_EVERY_MS = 1000

interface Follower {
    query(): Record<string, string | number>
    onView(view: View): void
    onLost(): void
}

async function ask<Answer>(path: string, options?: RequestInit): Promise<Answer> {
    const response = await fetch(path, options).catch(() => {
        throw new Error("weensy does not answer; is it still running?")
    })
    const body = await response.json()
    if (!response.ok) throw new Error(body.error)
    return body
}

export class Client {
    private commands: Promise<unknown> = Promise.resolve()
    private isStale = false
    private wake?: () => void

    /** Commands arrive in the order in which they were given. */
    send<Answer>(command: PageCommand): Promise<Answer> {
        const options = {
            method: "POST",
            headers: { "Content-Type": "application/json" },
            body: JSON.stringify(command),
        }
        const answer = this.commands.then(() => ask<Answer>("command", options)).finally(() => this.refresh())
        this.commands = answer.catch(() => {})
        return answer
    }

    refresh(): void {
        this.isStale = true
        this.wake?.()
    }

    async follow({ query, onView, onLost }: Follower): Promise<never> {
        document.addEventListener("visibilitychange", () => this.refresh())
        for (let isFirst = true; ; isFirst = false) {
            this.isStale = false
            const search = new URLSearchParams(Object.entries(query()).map(([name, value]) => [name, String(value)]))
            const view = isFirst || !document.hidden ? await ask<View>(`view?${search}`).catch(onLost) : undefined
            if (view) onView(view)
            if (this.isStale) continue
            await new Promise<void>(wake => {
                this.wake = wake
                setTimeout(wake, view?.controls?.isBusy ? BUSY_EVERY_MS : IDLE_EVERY_MS)
            })
        }
    }
}
