// Puts the page together. In a report the view is in the file; else it comes from the server.
import { Client } from "./client.js"
import { byId, setText } from "./dom.js"
import { header } from "./header.js"
import { outputLanes, worldSwitches } from "./outputs.js"
import { panels } from "./panels.js"
import { createPlot } from "./plot.js"
import { bindSaveDialog } from "./save.js"
import { sensorLanes } from "./sensors.js"
import { startTheme } from "./theme.js"
import { Timeline } from "./timeline.js"
import { treePanel } from "./tree.js"
import { TimeWindow } from "./window.js"

const TOAST_MS = 6000
/** Thinning keeps up to five points of a bucket, and a bucket should be a pixel or two wide. */
const POINTS_PER_PIXEL = 5

const client = new Client()
let view
let toastTimer

function complain({ message }) {
    setText(byId("toast"), message)
    clearTimeout(toastTimer)
    toastTimer = setTimeout(() => setText(byId("toast"), ""), TOAST_MS)
    // A list that was set to what has been refused goes back.
    for (const select of document.querySelectorAll("select")) delete select.dataset.shown
}

const send = command => client.send(command).catch(complain)
const act = action => send({ do: "act", action })
const timeWindow = new TimeWindow(() => {
    draw()
    client.refresh()
})
const timeline = new Timeline(timeWindow)
const axis = createPlot(byId("axis"), { kind: "axis", timeWindow })
const showSensors = sensorLanes(act, timeWindow)
const showOutputs = outputLanes(act, timeWindow)
const parts = [header(send), panels(), treePanel(act), worldSwitches(act)]

function draw(latest = view) {
    view = latest
    if (!view) return
    document.body.dataset.mode = view.mode
    document.body.classList.remove("lost")
    setText(byId("outage-key"), view.mode === "board" ? "no link" : "no power")
    timeWindow.update(view)
    timeline.update(view)
    for (const show of parts) show(view)
    const scene = { range: timeWindow.range, nowMs: view.nowMs, outages: view.outages, crashesMs: timeline.crashesMs }
    showSensors(view.sensors, scene)
    showOutputs(view.outputs, scene)
    axis.update(undefined, [0, 1], scene)
}

function query() {
    const points = Math.min(10_000, Math.max(1000, POINTS_PER_PIXEL * byId("axis").clientWidth))
    return { ...timeline.query, ...timeWindow.query, points }
}

function onLost() {
    document.body.classList.add("lost")
    setText(byId("state"), "weensy has stopped; what you see is old")
}

startTheme(draw)
bindSaveDialog(client, complain)
const finished = byId("finished-run")
if (finished) draw(JSON.parse(finished.textContent))
else client.follow({ query, onView: draw, onLost })
