// For pages that are one file, in which a user's text stays text.
import { createHash } from "node:crypto"
import { printable } from "./terminal"

export function escapeHtml(text: string): string {
    return printable(text).replace(/[<>&"']/g, mark => `&#${mark.charCodeAt(0)};`)
}

/** No text in it can end its script element, or open a comment there. */
export function inlineJson(value: unknown): string {
    return JSON.stringify(value).replaceAll("<", "\\u003c")
}

/** A content security policy that allows these scripts and this style, and nothing from elsewhere. */
export function inlinePolicy(scripts: string[], style: string): string {
    const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`
    return `default-src 'none'; script-src ${scripts.map(hash).join(" ") || "'none'"}; style-src ${hash(style)}; img-src data:; base-uri 'none'; form-action 'none'`
}

/** The start of such a page, up to and with its heading. */
export function pageStart(title: string, style: string, scripts: string[] = []): string {
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="${inlinePolicy(scripts, style)}">
<title>${escapeHtml(title)}</title>
<style>${style}</style>
<h1>${escapeHtml(title)}</h1>`
}
