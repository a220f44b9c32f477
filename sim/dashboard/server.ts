// Serves the page on loopback.
import { once } from "node:events"
import { createServer, type IncomingMessage, type Server } from "node:http"
import type { AddressInfo } from "node:net"
import { extname } from "node:path"
import { InputError } from "../../support/input-error"
import { readPageFiles } from "./page-files"
import type { Recording } from "./recording"
import { reportHtml } from "./report"
import { checkCaller, commandSchema, type PageCommand, parsed, querySchema, readJson, Refused } from "./requests"
import { type Status, viewOf } from "./view"

/** What a page shows: the simulator, or a board. */
export interface Subject {
    readonly recording: Recording
    status(): Status
    /** Throws an InputError for what cannot be done. A subject without it can only be watched. */
    obey?(command: PageCommand): Promise<object | void>
}

export interface Dashboard {
    url: string
    close(): Promise<void>
}

export const DEFAULT_PORT = 4747
const ADDRESS = "127.0.0.1"

const TYPES: Record<string, string> = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".json": "application/json",
}

const HEADERS = {
    "Content-Security-Policy":
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}

interface Answer {
    status?: number
    type: string
    body: string
    headers?: Record<string, string>
}

const json = (value: unknown): Answer => ({ type: ".json", body: JSON.stringify(value) })

async function answer(request: IncomingMessage, subject: Subject, files: Map<string, string>): Promise<Answer> {
    checkCaller(request)
    const [path, search] = request.url!.split("?")
    const methods = path === "/command" ? ["POST"] : ["GET", "HEAD"]
    if (!methods.includes(request.method!)) throw new Refused(405, `only ${methods.join(" or ")} works here`)
    if (path === "/command") {
        const command = parsed(commandSchema, await readJson(request))
        if (!subject.obey) throw new InputError("a board can only be watched")
        return json((await subject.obey(command)) ?? {})
    }
    if (path === "/view") {
        const query = parsed(querySchema, Object.fromEntries(new URLSearchParams(search)))
        return json(viewOf(subject.status(), subject.recording, query))
    }
    if (path === "/report.html") {
        const headers = { "Content-Disposition": 'attachment; filename="report.html"' }
        return { type: ".html", body: reportHtml(subject.status(), subject.recording), headers }
    }
    const name = path === "/" ? "index.html" : path.slice(1)
    if (!files.has(name)) throw new Refused(404, "no such page")
    return { type: extname(name), body: files.get(name)! }
}

function refusal(error: unknown): Answer {
    const status = error instanceof Refused ? error.status : error instanceof InputError ? 409 : 500
    if (status === 500) console.error(error)
    // Closing spares us the rest of a body that was not read.
    return { ...json({ error: (error as Error).message }), status, headers: { Connection: "close" } }
}

async function listen(server: Server, port: number | undefined): Promise<void> {
    try {
        await once(server.listen(port ?? DEFAULT_PORT, ADDRESS), "listening")
    } catch (error) {
        if (port === undefined) return listen(server, 0)
        const { code } = error as NodeJS.ErrnoException
        const cause = code === "EADDRINUSE" ? "is taken" : `cannot be used (${code})`
        throw new InputError(`port ${port} ${cause}; give --ui-port another, or leave it out`)
    }
}

/** Without a port it takes the default, or else any that is free. */
export async function serve(subject: Subject, port?: number): Promise<Dashboard> {
    const files = readPageFiles()
    const server = createServer(async (request, response) => {
        const { status = 200, type, body, headers } = await answer(request, subject, files).catch(refusal)
        response
            .writeHead(status, { ...HEADERS, ...headers, "Content-Type": `${TYPES[type]}; charset=utf-8` })
            .end(body)
    })
    await listen(server, port)
    return {
        url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/`,
        async close() {
            server.close().closeAllConnections()
            await once(server, "close")
        },
    }
}
