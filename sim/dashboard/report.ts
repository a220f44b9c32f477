// `--report`: the page and a finished run, as one file that asks for nothing else.
import { inlineJson, inlinePolicy } from "../../support/html"
import { readPageFiles } from "./page-files"
import type { Recording } from "./recording"
import { type Status, viewOf } from "./view"

/** A day at full detail. */
const POINTS = 10_000

function dataUrl(type: string, text: string): string {
    return `data:${type};base64,${Buffer.from(text).toString("base64")}`
}

export function reportHtml(status: Status, recording: Recording): string {
    const files = readPageFiles()
    const view = viewOf({ ...status, mode: "report", controls: undefined }, recording, { points: POINTS })
    const main = files.get("main.js")!
    const uplot = files.get("uplot.js")!.replaceAll("\r\n", "\n")
    const style = [...files.get("index.html")!.matchAll(/rel="stylesheet" href="([^"]+)"/g)]
        .map(([, name]) => files.get(name)!.replaceAll("\r\n", "\n"))
        .join("\n")
    const head = [
        `<meta http-equiv="Content-Security-Policy" content="${inlinePolicy([uplot, main], style)}" />`,
        `<link rel="icon" href="${dataUrl("image/svg+xml", files.get("icon.svg")!)}" />`,
        `<style>${style}</style>`,
        `<script type="application/json" id="finished-run">${inlineJson(view)}</script>`,
        `<script>${uplot}</script>`,
        `<script type="module">${main}</script>`,
    ]
    return files.get("index.html")!.replace(/<!-- files -->[^]*<!-- end of files -->/, () => head.join("\n"))
}
