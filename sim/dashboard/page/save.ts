// The dialog that saves what a person did as a scenario.
import { byId, element, onPress, setText } from "./dom.js"

export function bindSaveDialog(client, onError) {
    const [dialog, result, name] = ["save-dialog", "save-result", "save-name"].map(byId)
    const open = async () => {
        // What is saved should be what is shown. A run in real time refuses, and goes on.
        if (!byId("speed").disabled) await client.send({ do: "pause" })
        setText(byId("draft"), (await client.send({ do: "draft" })).text.replace(/^name:.*\n/, ""))
        result.replaceChildren()
        dialog.showModal()
        name.select()
    }
    onPress(byId("save"), () => open().catch(onError))
    onPress(byId("save-close"), () => dialog.close())
    byId("save-form").addEventListener("submit", async event => {
        event.preventDefault()
        try {
            const { file } = await client.send({ do: "save", name: name.value })
            result.replaceChildren("Saved. To replay it: ", element("code", {}, `weensy sim ${file}`))
        } catch (error) {
            result.replaceChildren(element("span.failure", {}, error.message))
        }
    })
}
