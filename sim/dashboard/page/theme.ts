// Light or dark: the system's choice, until the button is pressed.
import { byId, element, onPress } from "./dom"

const KEY = "weensy-theme"
const system = matchMedia("(prefers-color-scheme: dark)")
const colors = new Map<string, string>()

/** A canvas cannot read a custom property, so it is resolved on an element. */
export function color(name: string): string {
    if (!colors.has(name)) {
        const probe = document.body.appendChild(element("i"))
        probe.style.color = `var(--${name})`
        colors.set(name, getComputedStyle(probe).color)
        probe.remove()
    }
    return colors.get(name)!
}

/** Storage throws where a browser is set to keep nothing. */
function stored<Result>(use: (storage: Storage) => Result): Result | undefined {
    try {
        return use(localStorage)
    } catch {
        return undefined
    }
}

export function startTheme(onChange: () => void): void {
    let chosen = stored(storage => storage.getItem(KEY)) ?? ""
    const isDark = (): boolean => (chosen ? chosen === "dark" : system.matches)
    const apply = (): void => {
        document.documentElement.style.colorScheme = chosen
        byId("theme").setAttribute("aria-pressed", String(isDark()))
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
