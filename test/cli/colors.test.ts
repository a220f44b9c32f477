import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { expect, test } from "vitest"
import { wantsColor } from "../../support/colors"
import { packageRoot } from "../../tools/compile/compile"
import { kilnFolder, scratch } from "../sim/kiln"

test.each([
    [true, {}, true],
    [true, { NO_COLOR: "1" }, false],
    [true, { TERM: "dumb" }, false],
    [false, {}, false],
    [false, { CI: "true" }, false],
    [false, { FORCE_COLOR: "1" }, true],
    [false, { FORCE_COLOR: "0" }, false],
    [false, { FORCE_COLOR: "1", NO_COLOR: "1" }, false],
])("on a terminal: %s, with %o, there is colour: %s", (isTTY, env, expected) => {
    expect(wantsColor({ isTTY }, env)).toBe(expected)
})

test("what is piped or saved to a file is plain text, on a build server too", () => {
    const scenario = join(scratch({ "s.yaml": "name: cold\nduration: 1m\nsensors: { heat: 100 }" }), "s.yaml")
    const { stdout } = spawnSync(process.execPath, [join(packageRoot, "bin/weensy.js"), "sim", scenario], {
        cwd: kilnFolder,
        encoding: "utf8",
        env: { ...process.env, CI: "true", NO_COLOR: undefined, FORCE_COLOR: undefined },
    })
    expect(stdout).toContain("burner")
    expect(stdout).not.toContain("\x1b")
})
