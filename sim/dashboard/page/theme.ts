// Light or dark: the system's choice, until the button is pressed.
import { byId, element, onPress } from "./dom.js"

const KEY = "weensy-theme"
const system = matchMedia("(prefers-color-scheme: dark)")
const colors = new Map()

/** A canvas cannot read a custom property, so it is resolved on an element. */
export function color(name) {
    if (!colors.has(name)) {
        const probe = document.body.appendChild(element("i"))
        probe.style.color = `var(--${name})`
        colors.set(name, getComputedStyle(probe).color)
        probe.remove()
    }
    return colors.get(name)
}

/** Storage throws where a browser is set to keep nothing. */
function stored(use) {
    try {
        return use(localStorage)
    } catch {
        return undefined
    }
}

export function startTheme(onChange) {
    let chosen = stored(storage => storage.getItem(KEY)) ?? ""
    const isDark = () => (chosen ? chosen === "dark" : system.matches)
    const apply = () => {
        document.documentElement.style.colorScheme = chosen
        byId("theme").setAttribute("aria-pressed", isDark())
        colors.clear()
        onChange()
    }
    onPress(byId("theme"), () => {
        // Back at the system's theme, it follows the system again.
        chosen = isDark() !== system.matches ? "" : isDark() ? "light" : "dark"
        stored(storage => storage.setItem(KEY, chosen))
        apply()
    })
    system.addEventListener("change", apply)
    apply()
}
