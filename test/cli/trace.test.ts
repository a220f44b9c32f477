import { spawnSync } from "node:child_process"
import { Command } from "commander"
import { expect, test } from "vitest"
import { register } from "../../cli/commands/trace"
import { replayOptionsSchema } from "../../tools/logs/index"

const trace = (file, ...flags) =>
    spawnSync(process.execPath, ["bin/weensy.js", "trace", `test/tools/logs/fixtures/${file}`, ...flags], {
        encoding: "utf8",
    })

test("standard output has the readings alone, and notes go to standard error", () => {
    const { status, stdout, stderr } = trace("fahrenheit-in-header.csv", "--column", "temp")
    expect([status, stdout]).toEqual([0, "0,19.25\n600,20.5\n1200,21.125\n1800,-1.5\n2400,22\n3000,23.75\n"])
    expect(stderr).toContain("converted °F to °C")
})

test("a wrong option exits with 2, names the choices and prints no readings", () => {
    const { status, stdout, stderr } = trace("no-header.csv", "--column", "2", "--date-order", "dym")
    expect([status, stdout]).toEqual([2, ""])
    expect(stderr).toMatch(/--date-order.*dmy/)
})

test("the flags are the keys of a scenario's replay", () => {
    const program = new Command()
    register(program)
    const flags = program.commands[0].options.map(option => option.attributeName())
    expect(flags.sort()).toEqual(Object.keys(replayOptionsSchema.shape).sort())
})
