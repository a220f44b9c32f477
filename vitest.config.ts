import { defineConfig } from "vitest/config"

export default defineConfig({
    test: {
        include: ["test/**/*.test.ts"],
        runner: "test/support/runner.ts",
        // Tests read plain text, whatever the shell that runs them asks for.
        env: { NO_COLOR: "1" },
        // A test may compile firmware, which takes seconds on a busy machine.
        testTimeout: 180_000,
        hookTimeout: 180_000,
        // Workers are reused, so that the 14 MB compiler is loaded once for each core and not for each file.
        isolate: false,
        pool: "forks",
        minWorkers: 1,
        maxWorkers: 2,
    },
})
