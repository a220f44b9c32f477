// Puts the page together. In a report the view is in the file; else it comes from the server.
import { Client } from "./client"
import { byId, setText } from "./dom"
import { header } from "./header"
import { outputLanes, worldSwitches } from "./outputs"
import { needsPanel } from "./needs"
import { panels } from "./panels"
import { createPlot } from "./plot"
import { bindSaveDialog } from "./save"
import { sensorLanes } from "./sensors"
import { isToldBesideSetting, settingsPanel } from "./settings"
import { startTheme } from "./theme"
import { Timeline } from "./timeline"
import { complain } from "./toast"
import { treePanel } from "./tree"
import type { Act, PageCommand, View } from "./types"
import { TimeWindow } from "./window"

/** Thinning keeps up to five points of a bucket, and a bucket should be a pixel or two wide. */
const POINTS_PER_PIXEL = 5

const client = new Client()
let view: View | undefined

const send = (command: PageCommand): Promise<unknown> => client.send(command).catch(complain)
const act: Act = action => send({ do: "act", action })
const timeWindow = new TimeWindow(() => {
    draw()
    client.refresh()
})
const timeline = new Timeline(timeWindow)
const axis = createPlot(byId("axis"), { kind: "axis", timeWindow })
const showSensors = sensorLanes(act, timeWindow)
const showOutputs = outputLanes(act, timeWindow)
const parts = [header(send), panels(), needsPanel(act), settingsPanel(act), treePanel(act), worldSwitches(act)]

function draw(latest = view): void {
    view = latest
    if (!view) return
    document.body.dataset.mode = view.mode
    document.body.classList.remove("lost")
    setText(byId("outage-key"), view.mode === "board" ? "no link" : "no power")
    timeWindow.update(view)
    timeline.update(view)
    for (const show of parts) show(view)
    const { nowMs, isOut, outages, sensors, settings } = view
    const scene = { range: timeWindow.range, nowMs, isOut, outages, crashesMs: timeline.crashesMs }
    const plotted = sensors.filter(sensor => !isToldBesideSetting(sensor, settings))
    showSensors(plotted, scene)
    showOutputs(view.outputs, scene)
    axis.update(undefined, [0, 1], scene)
}

function query(): Record<string, string | number> {
    const points = Math.min(10_000, Math.max(1000, POINTS_PER_PIXEL * byId("axis").clientWidth))
    return { ...timeline.query, ...timeWindow.query, points }
}

function onLost(): void {
    document.body.classList.add("lost")
    setText(byId("state"), "weensy has stopped; what you see is old")
}

startTheme(draw)
bindSaveDialog(client)
const finished = byId("finished-run")
if (finished) draw(JSON.parse(finished.textContent!))
else void client.follow({ query, onView: draw, onLost })
