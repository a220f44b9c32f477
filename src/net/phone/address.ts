// Where messages go. The path and the token are secrets, so nothing here may be reported.
import type { Server } from "../http"
import { readText } from "../settings"

export interface Address extends Server {
    path: string
    /** The header lines that each request has. */
    headers: string
}

/** From the settings `PREFIX_URL`, which flashing has checked, and `PREFIX_TOKEN`. Undefined if the board has none. */
export async function readAddress(prefix: string): Promise<Address | undefined> {
    const url = await readText(`${prefix}_URL`)
    if (!url) return undefined
    const token = await readText(`${prefix}_TOKEN`)
    const levels = url.split("/")
    const authority = levels[2]
    const hostAndPort = authority.split(":")
    const tls = levels[0] === "https:"
    return {
        host: hostAndPort[0],
        port: hostAndPort.length > 1 ? parseInt(hostAndPort[1]) : tls ? 443 : 80,
        tls,
        path: `/${levels.slice(3).join("/")}`,
        headers: `Host: ${authority}\r\nConnection: close\r\n${token ? `Authorization: Bearer ${token}\r\n` : ""}`,
    }
}

export function postRequest(address: Address, query: string, type: string, body: string): string {
    const content = `Content-Type: ${type}\r\nContent-Length: ${Buffer.from(body).length}\r\n\r\n${body}`
    return `POST ${address.path}${query} HTTP/1.1\r\nUser-Agent: weensy\r\n${address.headers}${content}`
}

/** 0 for anything but the start of an HTTP answer. */
export function statusOf(answer: string): number {
    return (answer.slice(0, 7) === "HTTP/1." && parseInt(answer.slice(9, 12))) || 0
}
