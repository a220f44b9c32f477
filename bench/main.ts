// Runs every benchmark in this folder, or those named: `npm run bench -- kernel`. `--list` says what there is.
import { readdirSync, readFileSync } from "node:fs"
import { suggest } from "../support/input-error"

const topics = readdirSync(new URL(".", import.meta.url))
    .filter(file => file.endsWith(".ts") && file !== "main.ts")
    .map(file => file.slice(0, -".ts".length))
    .sort()

const asked = process.argv.slice(2)
if (asked.includes("--list")) {
    for (const topic of topics) {
        const heading = /^\/\/ (.*)/.exec(readFileSync(new URL(`${topic}.ts`, import.meta.url), "utf8"))?.[1] ?? ""
        console.log(`${topic.padEnd(14)}${heading}`)
    }
    console.log("\nToo long to run with these: npx tsx bench/soak/year.ts")
    process.exit(0)
}

const unknown = asked.find(topic => !topics.includes(topic))
if (unknown !== undefined) {
    console.error(`no benchmark "${unknown}"; ${suggest(unknown, topics)}`)
    process.exit(2)
}

for (const topic of asked.length > 0 ? asked : topics) {
    // A missed target is a figure like any other; only a benchmark that breaks is a failure.
    try {
        const { run } = (await import(`./${topic}.ts`)) as { run?: () => Promise<void> }
        // A file without `run` is something that the benchmarks share.
        if (!run) continue
        console.log(`\n# ${topic}\n`)
        await run()
    } catch (error) {
        console.error(error)
        process.exitCode = 1
    }
}
