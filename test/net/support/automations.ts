// Runs the automations of docs/home-assistant.md by the rules of Home Assistant's `mqtt` and `state` triggers.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { parse } from "yaml"
import { z } from "zod"
import { packageRoot } from "../../../tools/compile/compile"
import type { Discovered } from "./home-assistant"
import type { Heard } from "./network"

const mqttTrigger = z.strictObject({
    trigger: z.literal("mqtt"),
    topic: z.string(),
    value_template: z.literal("{{ value_json.event_type }}"),
    payload: z.string(),
})
const stateTrigger = z.strictObject({
    trigger: z.literal("state"),
    entity_id: z.string().regex(/^binary_sensor\.\w+_problem$/),
    to: z.string(),
    for: z.strictObject({ minutes: z.number() }),
})
const notify = z.strictObject({
    action: z.string().startsWith("notify."),
    data: z.strictObject({ title: z.string(), message: z.string() }),
})
const schema = z.array(
    z.strictObject({
        alias: z.string(),
        mode: z.literal("queued").optional(),
        triggers: z.tuple([z.union([mqttTrigger, stateTrigger])]),
        actions: z.tuple([notify]),
    }),
)

export class Automations {
    readonly notified: string[] = []

    private readonly automations
    private heardCount: number
    private stateSince = { state: "", atMs: 0, hasFired: false }

    constructor(
        private readonly heard: Heard[],
        private readonly entities: () => Record<string, Discovered>,
    ) {
        const page = readFileSync(join(packageRoot, "docs/home-assistant.md"), "utf8")
        this.automations = schema.parse(parse(/```yaml\n(.*?)```/s.exec(page)![1]))
        this.heardCount = heard.length
    }

    look(nowMs: number) {
        const news = this.heard.slice(this.heardCount)
        this.heardCount = this.heard.length
        const { state } = this.entities().Problem
        if (state !== this.stateSince.state) this.stateSince = { state, atMs: nowMs, hasFired: false }
        for (const {
            triggers: [trigger],
            actions: [{ data }],
        } of this.automations) {
            if (trigger.trigger === "mqtt") {
                const filter = new RegExp(`^${trigger.topic.replaceAll("+", "[^/]+")}$`)
                for (const { payload } of news.filter(({ topic }) => filter.test(topic))) {
                    const json = JSON.parse(payload)
                    if (json.event_type !== trigger.payload) continue
                    this.notified.push(
                        data.message.replace(/{{ trigger\.payload_json\.(\w+) }}/g, (_, key) => json[key]),
                    )
                }
            } else if (state === trigger.to && !this.stateSince.hasFired) {
                this.stateSince.hasFired = nowMs - this.stateSince.atMs >= 60_000 * trigger.for.minutes
                if (this.stateSince.hasFired) this.notified.push(data.message)
            }
        }
    }
}
