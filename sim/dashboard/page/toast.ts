import { byId, setText } from "./dom"

const TOAST_MS = 6000

let timer: number | undefined

/** Says for a few seconds why something was not done. */
export function complain({ message }: Pick<Error, "message">): void {
    setText(byId("toast"), message)
    clearTimeout(timer)
    timer = window.setTimeout(() => setText(byId("toast"), ""), TOAST_MS)
}
