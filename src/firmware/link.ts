// What control does not depend on, such as a screen or the network.
import { Child } from "../otp/child"
import { Supervisor } from "../otp/supervisor"

/** The child that tells a person what is wrong, and so is the first to be let back in. */
export const NETWORK_ID = "network"

/** Which of its children the link runs. */
export type Admitted = "all" | "network" | "none"

/** @devsWhenUsed */
class Link extends Supervisor {
    private admitted: Admitted

    constructor() {
        super("oneForOne")
        this.restartTolerance(Infinity, 1)
    }

    /** Starts its children as it would restart them, so that one which cannot start fails nothing but itself. */
    override async init(): Promise<void> {
        this.admit(this.admitted ?? "all")
    }

    readmitNetwork(): void {
        if (this.admitted === "none") this.admit("network")
    }

    admit(admitted: Admitted): void {
        this.admitted = admitted
        if (!this.isRunning()) return
        for (const child of this.childList()) {
            const isAdmitted = admitted === "all" || (admitted === "network" && child.id === NETWORK_ID)
            if (isAdmitted && child.state() === "stopped") child.startSoon(this)
        }
    }
}

let link: Link

/** Makes the link, though it may stay empty. */
export function declareLink(): void {
    if (!link) link = new Link()
}

/** Adds something that control does not depend on, such as a screen or the network. It is restarted for ever. */
export function addToLink(child: Child): void {
    declareLink()
    // Not by `add`, which would refuse a running link.
    link.childList().push(child.backsOff() ? child : child.backoff(1000, 60_000))
}

/** Undefined in a firmware that has none. */
export function theLink(): Link | undefined {
    return link
}
