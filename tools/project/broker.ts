export interface Broker {
    host: string
    port: number
    tls: boolean
    user?: string
    password?: string
}

export const DEFAULT_PORTS = { "mqtt:": 1883, "mqtts:": 8883 }

const FORM = "mqtt://[user:password@]host[:port], or mqtts:// for TLS"

/** `refuse` gets a cause that quotes nothing of the URL: in a malformed one, any part may be the password. */
export function parseBrokerUrl(text: string, refuse: (cause: string) => never): Broker {
    const malformed = (): never =>
        refuse(`must be ${FORM}; in a user or a password, write / ? # and % as %2F %3F %23 and %25`)
    if (!/^mqtts?:\/\//i.test(text.trim())) refuse(`must be ${FORM}`)
    const url = URL.canParse(text) ? new URL(text) : malformed()
    // An unescaped slash in a password ends the authority, and would make a host of the user's name.
    if (!url.hostname || url.port === "0" || url.pathname.length > 1 || /[?#]/.test(text)) malformed()
    const decode = (part: string): string | undefined => {
        try {
            return decodeURIComponent(part) || undefined
        } catch {
            return malformed()
        }
    }
    const [user, password] = [url.username, url.password].map(decode)
    if (password && !user) refuse("has a password without a user, which MQTT 3.1.1 does not allow")
    return {
        host: url.hostname.replace(/^\[(.*)]$/, "$1").toLowerCase(),
        port: Number(url.port || DEFAULT_PORTS[url.protocol as keyof typeof DEFAULT_PORTS]),
        tls: url.protocol === "mqtts:",
        user,
        password,
    }
}

/** Safe to print. */
export function brokerAddress({ host, port, tls }: Broker): string {
    return `${tls ? "mqtts" : "mqtt"}://${host.includes(":") ? `[${host}]` : host}:${port}`
}
