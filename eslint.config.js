import js from "@eslint/js"
import globals from "globals"
import typescript from "typescript-eslint"
import imports from "./scripts/eslint-layers.js"

const CORE = ["src/kernel/", "src/otp/", "src/store/", "src/parts/"]

/** What each folder may import. */
const LAYERS = {
    "src/language/": [],
    "src/kernel/": [],
    "src/otp/": ["src/kernel/"],
    "src/store/": ["src/kernel/", "src/otp/"],
    "src/parts/": ["src/kernel/", "src/otp/", "src/store/"],
    "src/clock/": CORE,
    "src/drivers/": [...CORE, "src/clock/"],
    "src/psi/": [...CORE, "src/clock/"],
    "src/firmware/": [...CORE, "src/clock/"],
    "src/net/": [...CORE, "src/clock/", "src/drivers/", "src/psi/", "src/firmware/"],
    "src/check/": [...CORE, "src/drivers/", "src/firmware/"],
    "src/testing/": [...CORE, "src/clock/", "src/drivers/", "src/psi/", "src/firmware/", "src/net/"],
    "src/index.ts": [...CORE, "src/clock/", "src/psi/", "src/firmware/"],
    "src/greenhouse/": ["src/index.ts"],
    "boards/": ["src/index.ts", "src/greenhouse/", "drivers.ts", "net.ts", "rp2040.ts"],
    "drivers.ts": ["src/drivers/"],
    "net.ts": ["src/net/"],
    "otp.ts": ["src/kernel/", "src/otp/"],
    "rp2040.ts": ["src/drivers/"],
    "support/": [],
    "tools/": ["support/"],
    "sim/": ["support/", "tools/"],
    "cli/": ["support/", "tools/", "sim/"],
}

export default typescript.config(
    { ignores: ["**/.weensy", "**/.devicescript", "dist"] },
    js.configs.recommended,
    typescript.configs.recommended,
    {
        languageOptions: { globals: globals.node },
        plugins: { imports },
        rules: {
            "imports/layers": ["error", LAYERS],
            "imports/no-circles": "error",
            eqeqeq: "error",
            "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
        },
    },
    {
        files: ["**/*.ts"],
        ignores: ["test/**", "**/*.test.ts"],
        rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
    },
    { files: ["sim/dashboard/page/**"], languageOptions: { globals: globals.browser } },
    {
        files: ["src/**", "boards/**", "examples/**", "bench/firmware/**", "test/**/firmware/**"],
        // DeviceScript has no `this` in arrow functions.
        rules: { "@typescript-eslint/no-this-alias": "off" },
    },
    {
        files: ["src/**"],
        ignores: ["src/greenhouse/**"],
        // To save room, the build mends these only in users' code.
        rules: {
            "no-restricted-syntax": [
                "error",
                {
                    selector:
                        'CallExpression[callee.object.name="Math"][callee.property.name=/^m(in|ax)$/]:matches([arguments.length!=2], :has(> SpreadElement))',
                    message: "The VM's Math.min and Math.max see exactly two arguments.",
                },
                {
                    selector:
                        'CallExpression:matches([callee.property.name="sort"][arguments.length=0], [callee.property.name="reduce"][arguments.length=1])',
                    message: "On the VM, sort needs a comparison and reduce a value to start from.",
                },
            ],
        },
    },
)
