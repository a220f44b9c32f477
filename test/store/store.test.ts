import { expect, test } from "vitest"
import { Device, firmware, HOUR, MINUTE } from "../support/device"

const counting = firmware(`
    const note = stored("a long name for a key", { version: 1, initial: { boots: 0, text: "", list: [] as unknown[] } })
    let isCounted = false
    async function think() {
        if (isCounted) return
        isCounted = true
        console.log("note " + note.value.boots + " " + note.value.text)
        console.log("list " + note.value.list.map(each => (each === undefined ? "gap" : JSON.stringify(each))).join(" "))
        note.value = { boots: note.value.boots + 1, text: "größe \\\\u00e9", list: [21, undefined, null, true, "an \\"undefined"] }
        await note.save()
    }`)

function spoil(...texts: string[]) {
    return (flash: Buffer) => texts.forEach(text => (flash[flash.lastIndexOf(text) + 3] ^= 1))
}

test("stored state outlives a power cut, letter for letter", () => {
    const device = new Device(counting).run(5000).cutPower().run(5000).cutPower().run(5000)
    expect(device.said("note ")).toEqual(["0 ", "1 größe \\u00e9", "2 größe \\u00e9"])
    expect(device.of("alert")).toEqual([])
})

test("an undefined in a stored array comes back, and the word in a text stays", () => {
    const device = new Device(counting).run(5000).cutPower().run(5000)
    expect(device.said("list ").at(-1)).toBe('21 gap null true "an \\"undefined"')
})

test("a torn write gives the last good state and an alert, and is mended", () => {
    const device = new Device(counting).run(5000).cutPower().run(5000)
    device.cutPower(spoil('{"boots":2')).run(5000).cutPower().run(5000)
    expect(device.said("note ").map(line => line[0])).toEqual(["0", "1", "1", "2"])
    expect(device.of("alert").map(({ text }) => text)).toEqual([expect.stringContaining("the last good copy")])
})

test("a record with no good copy gives the default and an alert, once", () => {
    const device = new Device(counting).run(5000).cutPower().run(5000)
    device.cutPower(spoil('{"boots":1', '{"boots":2')).run(5000).cutPower().run(5000)
    expect(device.said("note ").map(line => line[0])).toEqual(["0", "1", "0", "1"])
    expect(device.of("alert").map(({ text }) => text)).toEqual([expect.stringContaining("its default")])
    expect(device.panics).toEqual([])
})

test("a full store and a value that is too large each give an alert, and no boot loop", () => {
    const device = new Device(
        firmware(`
            const big = stored("big", { version: 1, initial: "" }), late = stored("late", { version: 1, initial: "" })
            let hasRun = false
            async function think() {
                if (hasRun) return
                hasRun = true
                for (let count = 0; count < 20; count++) big.value += "0123456789"
                console.log("saved " + (await big.save()))
                for (let key = 0; await writeSetting("filler" + key, Buffer.alloc(150)); key++) {}
                late.value = big.value.slice(10)
                console.log("saved " + (await late.save()))
            }`),
    ).run(MINUTE)
    device.cutPower().run(MINUTE)
    expect(device.said("saved ")).toEqual(Array(4).fill("false"))
    expect(device.of("alert").map(({ text }) => text)).toEqual(
        expect.arrayContaining([expect.stringMatching(/"big".*200 bytes/), expect.stringMatching(/"late".*full/)]),
    )
    expect(device.panics).toEqual([])
})

test("however often state changes, a day writes flash at most 48 times, and every record gets its turn", () => {
    const device = new Device(
        firmware(
            `const a = stored("a", { version: 1, initial: 0 }), b = stored("b", { version: 1, initial: 0 })
            function think() {
                if (ds.millis() < 5000) console.log("found " + (a.value > 0) + " " + (b.value > 0))
                pump.command(1); a.value++; b.value++; a.saveSoon()
            }`,
            "{ maxRunMs: 60000, minOffMs: 300000, dailyBudgetMs: 600000 }",
        ),
    ).run(24 * HOUR)
    expect(device.flashWrites.length).toBeLessThanOrEqual(48)
    expect(device.cutPower().run(5000).said("found ")).toEqual(["false false", "true true"])
})

test("a person's override is stored at once", () => {
    const device = new Device(
        firmware(
            `function think() { console.log("word " + pump.overridden()); pump.override("off"); pump.command(1) }`,
        ),
    ).run(1500)
    expect(device.cutPower().run(5000).said("word ")).toEqual(["auto", "off"])
    expect(device.runs()).toEqual([])
})

// These bytes are what format 1 writes. Every later release has to open them: add cases, and change none.
const FORMAT_1 = {
    "~0.pump": "f1391b160100015b312c36302c322c3330302c302c3234305d",
    "~1rounds": "2f3f4e4701010137",
    "~0!crashes": "9bc623060100015b5b226d696e64222c22626f6f6d222c3530305d5d",
    "~0!boot":
        "3dfa23e50102017b22776879223a22222c226661696c73223a302c2273616665223a66616c73652c226e657874223a22636c6f636b2077726170227d",
}

test("records in format 1 open whole, through a migration where the value's version is older", () => {
    const planted = Object.entries(FORMAT_1).map(([key, bytes]) => `await writeSetting("${key}", hex\`${bytes}\`)`)
    const device = new Device(
        firmware(
            `const rounds = stored("rounds", { version: 2, initial: { count: 0 }, migrate: old => ({ count: old as number }) })
            async function think() {
                if (rounds.value.count === 0) { ${planted.join("; ")}; ds.reboot() }
                console.log("found " + [rounds.value.count, pump.overridden(), pump.blockedBy(), storedCrashes()[0].message, lastRestartReason()].join())
            }`,
            "{ dailyBudgetMs: 600000 }",
        ),
    ).run(8000)
    expect(device.said("found ")).toEqual(["7,on,budget,boom,clock wrap"])
    expect(device.of("alert")).toEqual([])
})
