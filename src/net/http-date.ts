// The header "Date: Sun, 06 Nov 1994 08:49:37 GMT", whose fields have fixed places (RFC 9110, 5.6.7).

const HEADER = "\r\ndate: "
/** Counted from March, a year has its leap day at its end. */
const MONTHS = "mar apr may jun jul aug sep oct nov dec jan feb"
const JANUARY = 10
/** What the sum below gives for 1 January 1970. It knows of no century, and so holds until 2100. */
const EPOCH_DAYS = 719_484

/** Seconds since 1970; undefined if the start of an answer has no whole header of that form. */
export function parseDateHeader(answer: string): number | undefined {
    const at = answer.toLowerCase().indexOf(HEADER) + HEADER.length
    const date = answer.slice(at, at + "Sun, 06 Nov 1994 08:49:37 GMT".length)
    const month = MONTHS.indexOf(date.slice(8, 11).toLowerCase()) / 4
    if (at < HEADER.length || month < 0 || date.slice(25) !== " GMT") return undefined
    const year = parseInt(date.slice(12, 16)) - (month >= JANUARY ? 1 : 0)
    const days = Math.floor(365.25 * year) + Math.floor(30.6 * month + 0.5) + parseInt(date.slice(5, 7)) - EPOCH_DAYS
    const hours = 24 * days + parseInt(date.slice(17, 19))
    return 60 * (60 * hours + parseInt(date.slice(20, 22))) + parseInt(date.slice(23, 25))
}
