import { spawnSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { packageRoot } from "../../tools/compile/compile"
import { kilnFolder, scratch } from "../sim/kiln"

const weensy = (cwd, ...args) =>
    spawnSync(process.execPath, [join(packageRoot, "bin/weensy.js"), ...args], {
        cwd,
        encoding: "utf8",
    })

const scenario = (word, name = "cold") =>
    `name: ${name}\nduration: 1m\nsensors: { heat: 100 }\nsteps:\n  - { at: 20s, expect: { burner: ${word} } }\n  - { at: 30s, crash: burner }`
const file = text => join(scratch({ "s.yaml": text }), "s.yaml")

test("with --json, standard output is one event a line and nothing else; a failed expectation exits with 1", () => {
    const { status, stdout, stderr } = weensy(kilnFolder, "sim", file(scenario("off")), "--json")
    const events = stdout
        .trimEnd()
        .split("\n")
        .map(line => JSON.parse(line))
    expect(events.at(-1)).toMatchObject({ t: 60_000, kind: "summary", restarts: 1 })
    expect(events).toContainEqual({ t: expect.any(Number), kind: "output", name: "burner", value: 1 })
    expect(stderr).toContain("s.yaml:5: failed: at 20s, burner is off: it is on")
    expect(status).toBe(1)
})

test("a person gets a timeline and a summary", () => {
    const { status, stdout } = weensy(kilnFolder, "sim", file(scenario("on")))
    expect(stdout).toMatch(
        /burner on\n[^]*00:00:30 {2}burner crashed[^]*burner restarted[^]*Summary[^]*restarts +1 \(burner 1\)/,
    )
    expect(status).toBe(0)
})

test("a wrong scenario exits with 2 before any event", () => {
    const { status, stdout, stderr } = weensy(
        kilnFolder,
        "sim",
        file(scenario("on").replace("crash: burner", "crash: burnr")),
        "--json",
    )
    expect([status, stdout]).toEqual([2, ""])
    expect(stderr).toMatch(/s\.yaml:6: no child "burnr"; did you mean "burner"\?\n$/)
})

test("test runs a folder, names the failure's line, and writes JUnit in which a name stays text", () => {
    const folder = scratch({ "a.yaml": scenario("on", '"<b> & \\e[2J"'), "b.yml": scenario("off"), "notes.txt": "" })
    const { status, stdout } = weensy(kilnFolder, "test", folder, "--junit", join(folder, "out/junit.xml"))
    expect(stdout).toMatch(/passed {2}<b> & {2}\[2J[^]*b\.yml:5: at 20s, burner is off: it is on[^]*1 passed, 1 failed/)
    const xml = readFileSync(join(folder, "out/junit.xml"), "utf8")
    expect(xml).toContain('<testsuites name="weensy" tests="2" failures="1" errors="0" skipped="0"')
    expect(xml).toContain('name="&#60;b&#62; &#38;  [2J"')
    expect(status).toBe(1)
})

test("chaos exits with 1 and writes the shrunk scenario", () => {
    const folder = scratch({ "s.yaml": "duration: 20m\nsensors: { heat: 100 }\nalways: { maxRun: { burner: 10s } }" })
    const { status, stdout } = weensy(
        kilnFolder,
        "test",
        join(folder, "s.yaml"),
        "--chaos",
        "--only",
        "crash",
        "--out",
        folder,
    )
    expect(stdout).toContain("burner runs at most 10s at a time")
    expect(readFileSync(join(folder, "s-seed-1.yaml"), "utf8")).toContain("duration: 1m\n")
    expect(status).toBe(1)
})

test.each([
    [["test"], 'there is no "scenarios" folder here'],
    [["test", "--chaos", "--port", "x"], "cannot be used with"],
    [["sim", "s.yaml", "--mqt=mqtt://me:secret@127.0.0.1"], "mqtt://…@127.0.0.1"],
])("a wrong call exits with 2: %j", (args, message) => {
    const { status, stderr } = weensy(kilnFolder, ...args)
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
})

test("a scenario in a legacy code page says so in each command, and beside an error", () => {
    const legacy = text => file(Buffer.from(`name: K\xfchlraum\nduration: 5s\n${text}`, "latin1"))
    const path = legacy("")
    for (const args of [["sim", "--json"], ["test"], ["test", "--chaos", "--seeds", "1"]]) {
        expect(weensy(kilnFolder, ...args, path).stderr, args.join(" ")).toContain("save it as UTF-8")
    }
    expect(weensy(kilnFolder, "sim", legacy("sensors: { W\xe4rme: 1 }")).stderr).toMatch(/no sensor "Wärme".*UTF-8/)
})

test("audit spreads a user's own world over processes, writes a page, and exits with 1 on a silent fault", () => {
    const folder = scratch({
        "kiln.mjs": `export default () => {
            let heat = 450
            return { step: (seconds, { burner }) => (heat = Math.min(570, heat + seconds * burner)), read: () => ({ heat }) }
        }`,
        "s.yaml": "duration: 4m\nworld: { module: kiln.mjs }\nalways: { between: { heat: { max: 500 } } }",
    })
    const audit = (...args) => weensy(kilnFolder, "audit", join(folder, "s.yaml"), "--parts", "burner", ...args)
    const { status, stdout } = audit("--faults", "dead,stuck-on", "--jobs", "2", "--report", join(folder, "a.html"))
    expect(stdout).toMatch(/burner +dead +never used .*\nburner +stuck on +SILENT +heat 570 °C +none +an alarm/)
    expect(readFileSync(join(folder, "a.html"), "utf8")).toContain('<tr class="silent">')
    expect(status).toBe(1)
    expect(audit("--faults", "dead", "--jobs", "1").status).toBe(0)
})
