// Each rule against a target that drives the parts by a script, so that it is seen both to hold and to break.
import { expect, test } from "vitest"
import { parseDuration } from "../../../support/duration"
import { kilnRig, play } from "../kiln"

/** A line is a time and `+output`, `-output`, `boot`, `panic`, `write`, `exit:child` or `link:down`. */
function scripted(script) {
    const lines = script.split(", ").map(line => line.split(" "))
    let host
    let nowMs = 0
    const act = word => {
        const [verb, name] = word.split(":")
        if (/^[+-]/.test(word)) host.driveOutput(word.slice(1), word[0] === "+" ? 1 : 0)
        if (verb === "boot") host.onBoot()
        if (verb === "panic") host.onPanic(60005)
        if (verb === "write") host.onFlashWrite()
        if (verb === "link") host.onLink(name === "up")
        if (verb === "exit") host.onLog(`> ~.["exit","${name}","crash","oops",[]]`)
    }
    const target = {
        seesFlashWrites: true,
        start: given => (host = given).onBoot(),
        nowMs: () => nowMs,
        runUntil(timeMs) {
            while (lines.length > 0 && parseDuration(lines[0][0]) <= timeMs) {
                const [at, word] = lines.shift()
                nowMs = parseDuration(at)
                act(word)
            }
            nowMs = timeMs
        },
        sendFrame(frame) {
            const id = /\[(\d+),"/.exec(Buffer.from(frame).toString("latin1", 16))?.[1]
            if (id) host.onLog(`> ~.["ack",${id},null]`)
        },
        setPower() {},
        close() {},
    }
    return { ...kilnRig(), open: () => target }
}

const nan = [{ at: "1m", fault: { heat: "nan" }, for: "5m" }]
const stuck = [{ at: "1m", fault: { heat: "stuck" } }]
const off = [{ at: "1m", override: { burner: "off" }, for: "5m" }]
const minOn = { minOn: { burner: "2m" } }

test.each([
    [{ neverTogether: ["burner", "vent"] }, [], "1s +burner, 2s -burner, 2s +vent", "1s +burner, 2s +vent, 2s -burner"],
    [minOn, [], "1s +burner, 2m1s -burner", "1s +burner, 2m -burner"],
    [minOn, nan, "1s +burner, 1m40s -burner", "1s +burner, 50s -burner"],
    [minOn, off, "1s +burner, 1m1s -burner", "7m +burner, 8m -burner"],
    [minOn, [], "1s +burner, 9s -burner, 9s exit:burner", "1s +burner, 9s -burner, 9s exit:vent"],
    [minOn, [{ at: "1m", power: "cycle" }], "1s +burner", "2m +burner, 3m -burner"],
    [minOn, [{ at: "1m", set: { heat: 900 } }], "1s +burner, 3m -burner", "1s +burner, 1m5s -burner"],
    [{ minOff: { burner: "5m" } }, [], "1s +burner, 1m -burner, 6m +burner", "1s +burner, 1m -burner, 5m59s +burner"],
    [{ minOff: { burner: "5m" } }, [{ at: "1m", power: "cycle" }], "1s +burner, 7m +burner", "1s +burner, 2m +burner"],
    [{ maxRun: { burner: "60s" } }, [], "1s +burner, 61s -burner", "1s +burner, 61.001s -burner"],
    [{ maxRun: { burner: "60s" } }, [], "1s +vent", "1s +burner"],
    [
        { dailyBudget: { burner: "10m" } },
        [],
        "1m +burner, 11m -burner, 24h1m +burner, 24h11m -burner",
        "1m +burner, 11m -burner, 24h +burner, 24h2s -burner",
    ],
    [
        { offAfterFault: { burner: { heat: "60s" } } },
        nan,
        "1s +burner, 2m -burner, 6m1s +burner",
        "1s +burner, 2m1s -burner",
    ],
    [{ offAfterFault: { burner: { heat: "60s" } } }, nan, "4m +vent", "4m +burner, 4m -burner"],
    [
        { offAfterStuck: { burner: { heat: "2m" } } },
        stuck,
        "1s +burner, 3m -burner",
        "2m +burner, 3m -burner, 5m +burner, 6m1s -burner",
    ],
    [
        { safeAfterCrash: "1s" },
        [],
        "1s +burner, 5s exit:burner, 6s -burner",
        "1s +burner, 5s exit:burner, 6.1s -burner",
    ],
    [
        { safeAtBoot: "1s" },
        [],
        "1s +burner, 5s panic, 10s boot, 11s -burner",
        "1s +burner, 5s panic, 10s boot, 12s -burner",
    ],
    [
        { safeAtBoot: "1s" },
        [],
        "1s +burner, 5s panic, 10s boot, 10.1s -burner, 10.2s panic",
        "1s +burner, 5s panic, 10s boot, 10.2s panic, 15s boot, 15.1s -burner",
    ],
    [{ overrideHolds: "1s" }, off, "1s +burner, 61s -burner, 6m1s +burner", "1s +burner, 62s -burner"],
    [{ overrideHolds: "1s" }, off, "2m panic, 2m5s boot", "2m panic, 2m5s boot, 3m +burner"],
    [{ noPanic: true }, [], "1s +burner", "1s panic"],
    [{ flashWritesPerDay: 2 }, [], "1s write, 2s write, 24h1s write", "1s write, 2s write, 24h write"],
])("a rule holds up to its limit and breaks past it: %j %j", async (always, steps, keeping, breaking) => {
    const duration = breaking.includes("24h") ? "25h" : "10m"
    expect((await play({ duration, always, steps }, scripted(keeping))).verdict).toBe("passed")
    const { checks } = await play({ duration, always, steps }, scripted(breaking))
    expect(checks.filter(({ verdict }) => verdict === "failed")).toHaveLength(1)
})

test("bounds on a sensor are judged on its true value", async () => {
    const always = { between: { heat: { max: 600 } } }
    const run = step => play({ duration: "2m", always, steps: [{ at: "1m", ...step }] }, scripted("1s +vent"))
    expect((await run({ fault: { heat: 900 } })).verdict).toBe("passed")
    expect((await run({ set: { heat: 900 } })).checks[0].detail).toBe("at 1m it is 900")
})

test("nothing passes on what could not be seen while the link was down", async () => {
    const steps = [
        { at: "5s", expect: { burner: "off" } },
        { at: "8s", expect: { burner: "off" }, for: "1m" },
        { at: "2m", expect: { burner: "off" } },
    ]
    const { verdicts } = await play(
        { duration: "3m", always: { noPanic: true }, steps },
        scripted("20s link:down, 21s link:up"),
    )
    expect(verdicts).toEqual(["passed", "skipped", "passed", "skipped"])
})
