import type { Terminal } from "../support/terminal"

/** Says each warning once, though a firmware gives it at every boot of every scenario. */
export function warner(terminal: Terminal): (text: string) => void {
    const said = new Set<string>()
    return text => {
        if (!said.has(text)) terminal.note(/\bwarning: /.test(text) ? text : `warning: ${text}`)
        said.add(text)
    }
}
