// The files of a new project that depend on its board.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { basename, join } from "node:path"
import { InputError } from "../../support/input-error"
import { type BoardDefinition, boardDefinition, type BoardPin } from "../boards/definition"
import { processorOf } from "../boards/drivers"
import { packageRoot } from "../compile/compile"
import { platformOf } from "../flash/runtime"
import { SETTINGS_FILE } from "./network-settings"
import { madeUpNtfyUrl } from "./phone"
import { CONFIG_FILE } from "./project"

const SAMPLE_SETTINGS = join(packageRoot, "templates/env.local")
/** A pin with any other function is busy at boot, or belongs to the flash or to USB. */
const PLAIN_FUNCTIONS = ["io", "analogIn", "analogOut", "touch", "input"]
/** Their analogue pins have no pull-down. */
const NEED_RESISTOR = ["esp32s2", "esp32s3"]

/** The first free pin that can do a job, a plain one if there is any. */
function pinFor(board: BoardDefinition, job: string, taken?: BoardPin): BoardPin {
    const isFree = (pin: BoardPin): boolean => pin !== taken && !pin.takenBy && !/^(GPIO|LED)/.test(pin.label)
    const pins = board.pins.filter(pin => isFree(pin) && [job, "io"].every(name => pin.functions.includes(name)))
    const pin = pins.find(({ functions }) => functions.every(name => PLAIN_FUNCTIONS.includes(name))) ?? pins.at(0)
    if (pin) return pin
    throw new InputError(`${board.name} has too few free pins for a soil probe and a pump; choose another board`)
}

/** The plant's wiring for a Pico, moved to another board. */
function plantOn(board: BoardDefinition, picoWiring: string): string {
    if (board.family === "rp2040" && board.name.startsWith("pico")) return picoWiring
    const soil = pinFor(board, "analogIn")
    const moved = picoWiring
        .replace("pins.GP26", `pins.${soil.label}`)
        .replace("pins.GP10", `pins.${pinFor(board, "io", soil).label}`)
    if (!NEED_RESISTOR.includes(processorOf(board))) return moved
    return moved.replace(/^(soil\.wire.*\]\]) }/m, `// Fit 1 MΩ from ${soil.label} to ground.\n$1, hasResistor: true }`)
}

/** From a wiring whose pins suit the board. */
function forBoard({ name, title, family }: BoardDefinition, wiring: string): string {
    const named = wiring.replace(/, on an? .*/, `, on the ${title}.`).replace(/@dsboard\/\w+/, `@dsboard/${name}`)
    const text = family === "rp2040" ? named : named.replace('import "weensy/rp2040"\n', "")
    if (!platformOf(name).hasRadio) return text
    return `${text.replace(/"weensy\/drivers"\n/, '$&import { startNetwork } from "weensy/net"\n')}\nstartNetwork()\n`
}

function wiringFor(source: string, recipe: string | undefined, board: BoardDefinition): string {
    const fileOf = (name: string): string => join(source, "boards", `${name}.ts`)
    if (existsSync(fileOf(board.name))) return readFileSync(fileOf(board.name), "utf8")
    const picoWiring = readFileSync(fileOf("pico"), "utf8")
    if (recipe === undefined) return forBoard(board, plantOn(board, picoWiring))
    if (board.name === "pico_w") return forBoard(board, picoWiring)
    const wired = readdirSync(join(source, "boards")).map(file => basename(file, ".ts"))
    throw new InputError(
        `the ${recipe} has no wiring for ${board.name}; choose from ${[...wired, "pico_w"].join(", ")}, and adapt that`,
    )
}

function sampleSettings(family: BoardDefinition["family"]): Record<string, string> {
    // A Pico W has no TLS.
    const url = family === "esp32" ? madeUpNtfyUrl() : madeUpNtfyUrl().replace("https:", "http:")
    return { [SETTINGS_FILE]: readFileSync(SAMPLE_SETTINGS, "utf8").replace("MADE_UP_URL", url) }
}

/** Texts by their paths in the project that is made from the folder `source`. With no board, it keeps all its own. */
export function boardFiles(source: string, recipe?: string, name?: string): Record<string, string> {
    if (name === undefined) return recipe === undefined ? {} : sampleSettings("esp32")
    const config = JSON.parse(readFileSync(join(source, CONFIG_FILE), "utf8"))
    const board = boardDefinition(name, ["pico", "esp32_devkit_c", "esp32c3_supermini", "esp32s3_devkit_m"])
    return {
        [`boards/${name}.ts`]: wiringFor(source, recipe, board),
        [CONFIG_FILE]: `${JSON.stringify({ ...config, boards: { [name]: config.boards[name] ?? {} } }, null, 2)}\n`,
        ...(platformOf(name).hasRadio && sampleSettings(board.family)),
    }
}
