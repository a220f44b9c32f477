// The dialog that saves what a person did as a scenario.
import type { Client } from "./client"
import { byId, element, onPress, setText } from "./dom"
import { complain } from "./toast"

export function bindSaveDialog(client: Client): void {
    const dialog = byId<HTMLDialogElement>("save-dialog")
    const result = byId("save-result")
    const name = byId<HTMLInputElement>("save-name")
    const open = async (): Promise<void> => {
        // What is saved should be what is shown. A run in real time refuses, and goes on.
        if (!byId<HTMLSelectElement>("speed").disabled) await client.send({ do: "pause" })
        setText(byId("draft"), (await client.send<{ text: string }>({ do: "draft" })).text.replace(/^name:.*\n/, ""))
        result.replaceChildren()
        dialog.showModal()
        name.select()
    }
    onPress(byId("save"), () => open().catch(complain))
    onPress(byId("save-close"), () => dialog.close())
    byId("save-form").addEventListener("submit", async event => {
        event.preventDefault()
        try {
            const { file } = await client.send<{ file: string }>({ do: "save", name: name.value })
            result.replaceChildren("Saved. To replay it: ", element("code", {}, `weensy sim ${file}`))
        } catch (error) {
            result.replaceChildren(element("span.failure", {}, (error as Error).message))
        }
    })
}
