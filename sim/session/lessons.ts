// A firmware's figures for what it has learned move a little all the time. This picks the changes worth telling.

const NUMBER = /\d+(?:\.\d+)?/g
/** A figure that has moved by less than this share of itself is no news. */
const SAME_SHARE = 0.25

export class Lessons {
    private readonly told = new Map<string, string>()

    /** If it is, it counts as told. */
    isNews({ action, need, text }: { action: string; need: string; text: string }): boolean {
        const subject = JSON.stringify([action, need])
        const before = this.told.get(subject)
        if (before !== undefined && isAlike(before, text)) return false
        this.told.set(subject, text)
        return true
    }
}

function isAlike(before: string, now: string): boolean {
    if (before.replace(NUMBER, "") !== now.replace(NUMBER, "")) return false
    const [old, latest] = [before, now].map(text => (text.match(NUMBER) ?? []).map(Number))
    return old.every((figure, at) => Math.abs(latest[at] - figure) <= SAME_SHARE * Math.max(figure, latest[at]))
}
