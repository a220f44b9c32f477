// `--report`: the page and a finished run, as one file that asks for nothing else.
import { createHash } from "node:crypto"
import { readPageFiles } from "./page-files"
import type { Recording } from "./recording"
import { type Status, viewOf } from "./view"

/** A day at full detail. */
const POINTS = 10_000

/** No text in it can end its script element, or open a comment there. */
function inlineJson(value: unknown): string {
    return JSON.stringify(value).replaceAll("<", "\\u003c")
}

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
    const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`
    const scripts = [uplot, main].map(hash).join(" ")
    const policy = `default-src 'none'; script-src ${scripts}; style-src ${hash(style)}; img-src data:; base-uri 'none'; form-action 'none'`
    const head = [
        `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
        `<link rel="icon" href="${dataUrl("image/svg+xml", files.get("icon.svg")!)}" />`,
        `<style>${style}</style>`,
        `<script type="application/json" id="finished-run">${inlineJson(view)}</script>`,
        `<script>${uplot}</script>`,
        `<script type="module">${main}</script>`,
    ]
    return files.get("index.html")!.replace(/<!-- files -->[^]*<!-- end of files -->/, () => head.join("\n"))
}
