// Whether an alert would reach the person. The message comes from this computer, as the board's firmware is stopped.
import type { LocalSettings } from "../project/network-settings"
import { SETTINGS_FILE } from "../project/network-settings"
import { testMessages } from "../project/test-message"
import type { Result } from "./results"
import type { Person } from "./walk"

export async function checkPhone(settings: LocalSettings, person: Pick<Person, "confirm">): Promise<Result[]> {
    const results: Result[] = []
    for (const { service: subject, server, send } of testMessages(settings)) {
        const fail = (text: string, change: string): void =>
            void results.push({ verdict: "failed", subject, text, remedy: `${SETTINGS_FILE}: ${change}` })
        if (!(await person.confirm(`Send a test message to ${server}?`))) {
            results.push({ verdict: "skipped", subject, text: "no test message was sent" })
            continue
        }
        const problem = await send()
        if (problem) fail(`${server} ${problem.cause}`, problem.advice)
        else if (await person.confirm("Has it arrived?"))
            results.push({ verdict: "passed", subject, text: "a test message from this computer has arrived" })
        else {
            const advice = "subscribe to the topic of NTFY_URL in the app, and allow the app's notifications"
            fail(`${server} took the message, but it did not arrive`, subject === "ntfy" ? advice : "check WEBHOOK_URL")
        }
    }
    return results
}
