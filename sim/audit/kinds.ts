/** The faults that an audit tries, by the words of `--faults`. */
export const AUDIT_FAULTS = [
    "dead",
    "stuck-on",
    "weak-supply",
    "forced-on",
    "forced-off",
    "absent",
    "frozen",
    "displaced",
    "drifting",
    "coarse",
    "flickering",
    "loose",
    "broken",
    "inverted",
    "crossed",
    "swapped",
    "unplaced",
] as const

export type AuditFault = (typeof AUDIT_FAULTS)[number]
