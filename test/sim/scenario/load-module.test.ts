// In a process of its own, as vitest has a loader of its own.
import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { expect, test } from "vitest"
import { packageRoot } from "../../../tools/compile/compile"
import { kilnFolder, scratch } from "../kiln"

const body = "() => ({ step() {}, read: () => ({ heat }) })"
const WORLDS = {
    "modern.js": `import { heat } from "./heat.js"\nexport default ${body}`,
    "typed.ts": `import type { WorldFactory } from "weensy/sim"\nconst heat: number = 123\nexport default (${body}) as WorldFactory`,
    "classic.js": `const heat = 123\nmodule.exports = ${body}`,
    "meta.ts": `const heat = import.meta.url.includes("meta.ts") ? 123 : 0\nexport default ${body}`,
    "marked.mjs": `const heat = await Promise.resolve(123)\nexport default ${body}`,
}

test('a world\'s module loads in a package with no "type": "module"', () => {
    const scenarios = Object.keys(WORLDS).map(file => [
        `${file}.yaml`,
        `duration: 1s\nworld: { module: ${file} }\nalways: { between: { heat: { min: 123, max: 123 } } }`,
    ])
    const files = { "package.json": "{}", "heat.js": "export const heat = 123", ...WORLDS }
    const folder = scratch({ ...files, ...Object.fromEntries(scenarios) })
    const command = [join(packageRoot, "bin/weensy.js"), "test", folder]
    const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: kilnFolder, encoding: "utf8" })
    expect(stdout, stderr).toContain(`: ${scenarios.length} passed\n`)
})
