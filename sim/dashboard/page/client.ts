// The page's line to its server. It asks for the next view only when it has drawn the last, so it never falls behind.

const BUSY_EVERY_MS = 150
const IDLE_EVERY_MS = 1000

async function ask(path, options) {
    const response = await fetch(path, options).catch(() => {
        throw new Error("weensy does not answer; is it still running?")
    })
    const body = await response.json()
    if (!response.ok) throw new Error(body.error)
    return body
}

export class Client {
    commands = Promise.resolve()
    isStale = false

    /** Commands arrive in the order in which they were given. */
    send(command) {
        const options = {
            method: "POST",
            headers: { "Content-Type": "application/json" },
            body: JSON.stringify(command),
        }
        const answer = this.commands.then(() => ask("command", options)).finally(() => this.refresh())
        this.commands = answer.catch(() => {})
        return answer
    }

    refresh() {
        this.isStale = true
        this.wake?.()
    }

    async follow({ query, onView, onLost }) {
        document.addEventListener("visibilitychange", () => this.refresh())
        for (let isFirst = true; ; isFirst = false) {
            this.isStale = false
            let view
            if (isFirst || !document.hidden) view = await ask(`view?${new URLSearchParams(query())}`).catch(onLost)
            if (view) onView(view)
            if (this.isStale) continue
            await new Promise(wake => {
                this.wake = wake
                setTimeout(wake, view?.controls?.isBusy ? BUSY_EVERY_MS : IDLE_EVERY_MS)
            })
        }
    }
}
