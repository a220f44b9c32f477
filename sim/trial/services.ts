// Tells a firmware which services its network has. src/net/services.ts is the program's side.
import type { Services } from "../../tools/project/network-settings"

const FILE = "network-services"

export interface ChosenServices {
    /** Goes before the import of the firmware, whose top-level code makes the network. */
    importLine: string
    files: Record<string, string>
}

/** `settings` are for a test build, in place of those that a board has stored; no secret may be among them. */
export function chosenServices({ mqtt, ntfy, webhook }: Services, settings?: Record<string, string>): ChosenServices {
    if (!ntfy && !webhook) return { importLine: "", files: {} }
    const lines = ['import { leaveOutMqtt, useNtfy, useWebhook } from "weensy/src/net/services"']
    if (!mqtt) lines.push("leaveOutMqtt()")
    if (ntfy) lines.push('import { ntfyService } from "weensy/src/net/phone/ntfy"', "useNtfy(ntfyService)")
    if (webhook)
        lines.push('import { webhookService } from "weensy/src/net/phone/webhook"', "useWebhook(webhookService)")
    if (settings) {
        lines.push('import { useSetting } from "weensy/src/net/settings"')
        for (const entry of Object.entries(settings)) lines.push(`useSetting(${JSON.stringify(entry).slice(1, -1)})`)
    } else {
        lines.push('import { standInForAddress } from "weensy/src/testing/stand-in"')
        if (ntfy) lines.push('standInForAddress("NTFY_URL")')
        if (webhook) lines.push('standInForAddress("WEBHOOK_URL")')
    }
    return { importLine: `\nimport "./${FILE}"`, files: { [`${FILE}.ts`]: lines.join("\n") } }
}
