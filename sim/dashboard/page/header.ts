// The clock, the state of the run, and the controls of time and power.
import { byId, onPress, setEnabled, setText } from "./dom"
import { showValue } from "./fields"
import { clock, count } from "./format"
import type { PageCommand, Show, View } from "./types"

const START_OVER = "Start again from time 0? What you did in this run is not saved as a scenario, and will be lost."

function stateOf({ mode, controls, isOut, nowMs, durationMs = Infinity, summary, children, problem }: View): string {
    const failed = summary?.checks.failed ? `, ${count(summary.checks.failed, "check")} failed` : ""
    if (mode === "report") return summary ? `Report of a simulated run${failed}` : "Report"
    if (!controls) {
        if (isOut) return "No link: waiting for the board"
        return children.length > 0 ? "Connected" : "Waiting for its report, which comes every 10 s"
    }
    if (controls.isCompiling) return "Compiling"
    if (!summary) return "Waiting for firmware that compiles"
    if (problem)
        return `${controls.isOutdated ? "Your edit has an error" : "Stopped by an error"}; see the top of the page`
    if (controls.catchUpMs !== undefined) return `Reloaded, catching up to ${clock(controls.catchUpMs)}`
    const state = controls.isPlaying
        ? "Running"
        : nowMs >= durationMs && nowMs < durationMs + 1000
          ? "At the end; Play goes on past it"
          : "Paused"
    return `${state}${isOut ? ", with the power off" : ""}${failed}`
}

function bindKeys(speed: HTMLSelectElement): void {
    const shift = (by: number): void => {
        if (speed.disabled) return
        speed.selectedIndex = Math.max(0, Math.min(speed.length - 1, speed.selectedIndex + by))
        speed.dispatchEvent(new Event("change"))
    }
    const press = (id: string) => (): void => byId(id).click()
    const keys: Record<string, () => void> = {
        " ": press("play"),
        ".": press("step"),
        n: press("next"),
        "+": () => shift(1),
        "=": () => shift(1),
        "-": () => shift(-1),
    }
    document.addEventListener("keydown", event => {
        const { key, target, ctrlKey, metaKey, altKey } = event
        const typing = "select, input:not([type=range]), dialog"
        const isTaken = (target as Element).closest(key === " " ? `${typing}, button, a, #scroller` : typing)
        const act = keys[key.toLowerCase()]
        if (!act || isTaken || ctrlKey || metaKey || altKey || document.body.dataset.mode !== "simulator") return
        event.preventDefault()
        act()
    })
}

export function header(send: (command: PageCommand) => void): Show {
    let view: View
    const isMoving = (): boolean => view.controls?.isPlaying || view.controls?.catchUpMs !== undefined
    const speed = byId<HTMLSelectElement>("speed")
    onPress(byId("play"), () => send({ do: isMoving() ? "pause" : "play" }))
    for (const id of ["step", "next"] as const) onPress(byId(id), () => send({ do: id }))
    onPress(byId("restart"), () => {
        if (!view.controls?.hasUnsavedSteps || confirm(START_OVER)) send({ do: "restart" })
    })
    onPress(byId("power"), () => send({ do: "act", action: { step: "power", value: view.isOut ? "on" : "off" } }))
    speed.addEventListener("change", () => send({ do: "speed", speed: Number(speed.value) || "max" }))
    bindKeys(speed)

    return latest => {
        view = latest
        const { title, nowMs, durationMs = 0, controls, problem, summary } = view
        document.title = `${title} · weensy`
        setText(byId("title"), title)
        setText(byId("state"), stateOf(view))
        byId("state").classList.toggle("failure", Boolean(problem))
        setText(byId("clock"), clock(nowMs))
        setText(byId("duration"), durationMs > nowMs ? `of ${clock(durationMs).replace(" 00:00:00", "")}` : "")
        byId("progress").style.scale = `${durationMs && controls ? Math.min(1, nowMs / durationMs) : 0} 1`
        byId("problem").hidden = !problem
        setText(
            byId("problem-title"),
            summary ? "Mend this and save. Until then, the last good run is shown." : "The firmware does not compile.",
        )
        setText(byId("problem-text"), problem ?? "")
        if (!controls) return

        setText(byId("play"), isMoving() ? "Pause" : "Play")
        setText(byId("power"), view.isOut ? "Restore power" : "Cut power")
        byId("power").classList.toggle("warning", view.isOut)
        showValue(speed, String(controls.speed))
        speed.disabled = controls.isRealTime
        for (const id of ["play", "step", "next"]) setEnabled(byId(id), Boolean(summary) && !controls.isRealTime)
        for (const id of ["power", "restart", "save"]) setEnabled(byId(id), Boolean(summary))
    }
}
