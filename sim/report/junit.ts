import type { Verdict } from "../session/events"

export interface TestCase {
    name: string
    verdict: Verdict
    message?: string
}

export interface TestSuite {
    name: string
    file: string
    seconds: number
    cases: TestCase[]
}

/** XML 1.0 cannot hold most control characters, or half a surrogate pair, even as references. */
function escaped(text: string): string {
    return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[<>&"']/g, mark => `&#${mark.charCodeAt(0)};`)
}

function totals(cases: TestCase[], seconds: number): string {
    const count = (wanted: Verdict): number => cases.filter(({ verdict }) => verdict === wanted).length
    return `tests="${cases.length}" failures="${count("failed")}" errors="0" skipped="${count("skipped")}" time="${seconds.toFixed(3)}"`
}

function caseXml(suite: TestSuite, { name, verdict, message = "" }: TestCase): string {
    const start = `    <testcase name="${escaped(name)}" classname="${escaped(suite.name)}" file="${escaped(suite.file)}"`
    if (verdict === "passed") return `${start}/>`
    return `${start}>\n      <${verdict === "failed" ? "failure" : "skipped"} message="${escaped(message)}"/>\n    </testcase>`
}

/** A suite for each scenario, and a case for each of its checks. */
export function junitXml(suites: TestSuite[]): string {
    const seconds = suites.reduce((sum, suite) => sum + suite.seconds, 0)
    return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites name="weensy" ${totals(
            suites.flatMap(({ cases }) => cases),
            seconds,
        )}>`,
        ...suites.flatMap(suite => [
            `  <testsuite name="${escaped(suite.name)}" ${totals(suite.cases, suite.seconds)}>`,
            ...suite.cases.map(each => caseXml(suite, each)),
            "  </testsuite>",
        ]),
        "</testsuites>\n",
    ].join("\n")
}
