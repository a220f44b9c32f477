// The modulators: they do not say what to do, but how.

/** Four figures that follow how well things go, and shape the mind's decisions. */
export interface Mood {
    /** 0 to 1. Sets how often sensors are read and decisions made. */
    arousal: number
    /**
     * -1 to 1. It rises when actions work, and falls when they fail. The higher it is, the sooner one is tried again.
     */
    pleasure: number
    /** 0.01 to 0.99. The lower it is, the sooner a second action joins the first, and a person is called. */
    competence: number
    /** By how much a need must be more pressing than one that is being served, to take its place. */
    threshold: number
}

const CALMING_MS = 60_000
const PLEASURE_FADES_MS = 30 * 60_000
/** Slighter pleasure leaves competence alone, or noise would wear it away. */
const DEAD_BAND = 0.1

let present: Mood

/** How pressed and how confident the mind is now. Do not change what it gives. */
export function mood(): Mood {
    if (!present) present = { arousal: 0.5, pleasure: 0, competence: 0.5, threshold: 0.3 }
    return present
}

/** `stress` is from 0 to 1. Arousal rises to it at once, and falls slowly. */
export function settleMood(stress: number, elapsedMs: number): void {
    const now = mood()
    now.arousal = Math.max(stress, stress + ((now.arousal - stress) * CALMING_MS) / (CALMING_MS + elapsedMs))
    now.threshold = 0.1 + 0.4 * now.arousal
    now.pleasure *= PLEASURE_FADES_MS / (PLEASURE_FADES_MS + elapsedMs)
}

/** An event moves the mood less for each time in a row that it has already happened: that is habituation. */
export function feel(pleasure: number, repeats: number): void {
    const now = mood()
    now.pleasure += (pleasure - now.pleasure) / (2 + repeats * repeats)
    if (Math.abs(now.pleasure) < DEAD_BAND) return
    const share = now.pleasure / (2 + repeats)
    now.competence += share * (share > 0 ? 0.99 - now.competence : now.competence - 0.01)
}
