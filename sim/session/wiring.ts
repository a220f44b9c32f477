// The mistakes of wiring: which load a relay really feeds, and which probe a sensor really reads.
import { type Firmware, probesOf } from "./firmware-view"

/** Pairs of parts whose plugs are exchanged. A part is in one pair at most. */
export class Exchanges {
    private readonly partners = new Map<string, string>()

    exchange(name: string, other: string): void {
        this.undo(name)
        this.undo(other)
        this.partners.set(name, other).set(other, name)
    }

    /** Puts both plugs of the part's pair back. */
    undo(name: string): void {
        this.partners.delete(this.partners.get(name) ?? name)
        this.partners.delete(name)
    }

    /** The part at the other end of this one's wire. */
    endOf(name: string): string {
        return this.partners.get(name) ?? name
    }
}

function pairsOf<Part extends { name: string }>(parts: Part[], fit: (a: Part, b: Part) => boolean): [string, string][] {
    return parts.flatMap((first, at) =>
        parts
            .slice(at + 1)
            .flatMap((second): [string, string][] => (fit(first, second) ? [[first.name, second.name]] : [])),
    )
}

/** The outputs whose plugs fit each other's sockets. A guard is wired in, and has no plug. */
export function crossablePairs({ outputs, guards }: Firmware): [string, string][] {
    const plugged = outputs.filter(({ index, name }) => index >= 0 && !guards.has(name))
    return pairsOf(plugged, (a, b) => a.kind === b.kind)
}

/** The probes that look alike, as they measure the same thing. */
export function swappablePairs(firmware: Firmware): [string, string][] {
    return pairsOf(probesOf(firmware), (a, b) => a.unit === b.unit)
}
