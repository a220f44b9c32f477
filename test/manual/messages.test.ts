import ts from "typescript"
import { expect, test } from "vitest"
import { read } from "./manual"
import { KINDS, plain, sourceMessages } from "./source-messages"
import { GAP, textsOf } from "./source-texts"

const page = read("docs/reference/messages.md")
const messages = sourceMessages()

/** A quoted message stands on a line of its own, which ends in a line break. */
const quotes = [...page.matchAll(/^[- ] (`+) ?(.+?) ?\1\\$/gm)].map(([, , quote]) => plain(quote))

/** A quote may end early, with a gap, but not so early that it would stand for other kinds of message. */
const SHORTEST_CUT = 20

const isQuoteOf = (quote: string, text: string) =>
    quote === text || (quote.endsWith(GAP) && quote.length >= SHORTEST_CUT && text.startsWith(quote.slice(0, -1)))

test("the page has every message of the source", () => {
    const missing = messages.filter(({ text }) => !quotes.some(quote => isQuoteOf(quote, text)))
    expect(missing.map(({ file, text }) => `${file}: ${text}`)).toEqual([])
})

test("the page has no message that the source has lost", () => {
    expect(quotes.filter(quote => !messages.some(({ text }) => isQuoteOf(quote, text)))).toEqual([])
})

test("every message on the page is followed by what it means", () => {
    expect(page.match(/^.*\\\n(?! {2}\S)/gm)).toBeNull()
})

test.each(Object.keys(KINDS))("the search still finds messages of the kind %s", kind => {
    expect(messages.filter(message => message.kind === kind).length).toBeGreaterThan(2)
})

test("a message is followed through variables, choices, sums and the calls of its file", () => {
    const source = `
        const verb = isUp ? "open" : "close"
        function tell(why) { return \`\${name} cannot \${verb}\` + ", as " + why }
        tell("it is jammed")`
    const { statements } = ts.createSourceFile("door.ts", source, ts.ScriptTarget.Latest, true)
    expect(textsOf((statements.at(-1) as ts.ExpressionStatement).expression)).toEqual([
        "… cannot open, as it is jammed",
        "… cannot close, as it is jammed",
    ])
})
