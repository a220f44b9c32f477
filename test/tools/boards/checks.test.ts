import { expect, test } from "vitest"
import { wiringFaults, wiringWarnings } from "../../../tools/boards/checks"
import { boardDefinition, type HardwareSettings } from "../../../tools/boards/definition"
import { describeWiring, type DriverUse, rawReading } from "../../../tools/boards/wiring"

const I2C = { i2c: { pinSDA: "GP4", pinSCL: "GP5" } }

const on = (part: string, driver: string, gpio?: number, options?: object) =>
    ({ driver, parts: [part], gpio, options }) as DriverUse
const chip = (part: string, driver: string, address: number, quantity: string) => ({
    driver,
    parts: part ? [part] : [],
    address,
    quantity,
})
const pwm = (part: string, index: number) => ({ driver: "pwmOut", parts: [part], pwm: index })
const bulbs = (...pins: string[]) => ({ services: pins.map(pin => ({ service: "lightBulb", pin, dimmable: 1 })) })

function wiring(board: string, uses: DriverUse[], settings: HardwareSettings = {}) {
    return describeWiring(boardDefinition(board), settings, uses, [])
}

test.each<[string, DriverUse[], HardwareSettings, string]>([
    ["pico", [on("a", "digitalOut", 2), on("b", "digitalIn", 2)], {}, "pin GP2 is used twice, by a and b"],
    ["pico", [{ driver: "digitalOut", gpio: 2, parts: ["a", "b"] }], {}, "pin GP2 is used twice, by a and b"],
    ["pico", [on("a", "digitalOut", 5)], I2C, "pin GP5 is used twice, by I2C SCL and a"],
    ["pico", [], { i2c: { pinSDA: "GP4", pinSCL: 4 } }, "pin GP4 is used twice, by I2C SDA and I2C SCL"],
    ["pico", [on("a", "digitalOut", 25)], {}, "pin GPIO25 is used twice, by the board's LED and a"],
    ["pico", [pwm("a", 0), on("b", "digitalOut", 3)], bulbs("GP3"), "pin GP3 is used twice, by a and b"],
    ["pico", [on("a", "digitalOut", 3)], { services: [{ service: "button", pin: 3 }] }, "by the button service and a"],
    ["esp32c3_supermini", [on("a", "digitalOut", 6)], {}, "pin GPIO6 is used twice, by I2C SDA and a"],
    ["esp32s3_devkit_m", [on("a", "digitalOut", 43)], {}, "pin P43 is used twice, by the serial log and a"],
    ["pico", [on("soil", "analogIn", 2)], {}, "soil: an analogue part on GP2, a digital pin; use one of GP26, GP27, GP28"],
    ["esp32_devkit_c", [on("soil", "analogIn", 25)], {}, "use one of P32, P33, P34, P35, VP, VN"],
    ["esp32_devkit_c", [on("fan", "digitalOut", 34)], {}, "fan: an output on P34, which is an input only"],
    ["pico", [on("fan", "digitalOut")], {}, 'fan: pico has no such pin; import pins from "@dsboard/pico"'],
    ["pico", [pwm("lamp", 0)], bulbs("GP28"), "lamp: weensy borrows GP28 at boot"],
    ["pico", [pwm("lamp", 0)], bulbs("P33"), "lamp: pico has no pin P33"],
    ["pico", [chip("light", "BH1750", 0x23, "lux")], {}, "light: no I2C bus"],
    ["pico", [], { i2c: { pinSDA: "GP5", pinSCL: "GP4" } }, "cannot have SDA on GP5 and SCL on GP4"],
    ["pico", [], { i2c: { pinSDA: "GP4", pinSCL: "GP7" } }, "cannot have SDA on GP4 and SCL on GP7"],
    ["pico", [chip("a", "BH1750", 0x23, "lux"), chip("b", "BH1750", 0x23, "lux")], I2C, "0x23 has more than one driver (a and b)"],
    ["pico", [pwm("a", 0), pwm("b", 1)], bulbs("GP2", "GP18"), "b: GP18 shares its PWM output with a on GP2"],
    ["pico", [pwm("a", 0), pwm("b", 1)], bulbs("GP2", "GP3"), "b: GP3 shares its PWM output with a on GP2"],
    ["pico", [pwm("a", 0)], bulbs("GP8"), "a: GP8 shares its PWM output with the board's LED"],
    ["esp32_devkit_c", [on("a", "ntc", 32, { beta: 3950 })], {}, "add calibration: [[0.289, 10], [0.611, 40]]"],
    ["esp32c3_supermini", [on("a", "ntc", 3, { beta: 3950, calibration: [[0.3, 20], [0.6, 20]] })], {}, "at different temperatures"],
    ["pico", [pwm("a", 0)], { services: [{ service: "lightBulb", pin: "GP2" }] }, "a: PWM needs dimmable: true"],
    ["esp32_devkit_c", [0, 1, 2, 3].map(n => pwm(`f${n}`, n)), bulbs("P25", "P26", "P27", "P33"), "f3: esp32_devkit_c has PWM timers for only 3"],
    ["pico", [on("a", "analogIn", 26, { calibration: [[2800, 0], [1200, 100]] })], {}, "a: a calibration point is"],
    ["pico", [on("a", "analogIn", 26, { calibration: [[0.5, 0], [0.5, 100]] })], {}, "a: a calibration needs two"],
    ["pico", [on("a", "analogIn", 26, { calibration: [] })], {}, "a: a calibration needs two"],
    ["pico", [on("a", "analogIn", 26, { valid: [0.9, 0.1] })], {}, "a: valid is"],
    ["pico", [on("a", "digitalIn", 2, { debounceMs: null })], {}, "a: debounceMs must be 0 or more"],
])("a wiring that cannot work has one finding, which names the part (%#)", (board, uses, settings, text) => {
    expect(wiringFaults(wiring(board, uses, settings)).map(fault => fault.text)).toEqual([expect.stringContaining(text)])
}) // prettier-ignore

test.each<[string, DriverUse[], HardwareSettings]>([
    [
        "pico",
        [
            chip("a", "SHT3x", 0x44, "temperature"),
            chip("", "SHT3x", 0x44, "humidity"),
            chip("b", "SHT3x", 0x45, "temperature"),
        ],
        I2C,
    ],
    ["pico", [], { i2c: { pinSDA: "GP0", pinSCL: "GP21" } }],
    ["pico", [pwm("a", 0), pwm("b", 1), on("c", "ntc", 26, { beta: 3950 })], bulbs("GP3", "GP4")],
    ["pico", [{ driver: "analogIn", gpio: 26, parts: ["a", "b"] }], {}],
    ["esp32c3_supermini", [chip("light", "BH1750", 0x23, "lux")], {}],
    ["esp32c3_supermini", [], { i2c: { pinSDA: 6, pinSCL: 7, kHz: 400 } }],
])("a sound wiring passes (%#)", (board, uses, settings) => {
    expect(wiringFaults(wiring(board, uses, settings))).toEqual([])
})

test("a part with levels is refused on a relay, which would be fully on at any level", () => {
    const parts = [{ name: "lamp", kind: "actuator" as const, isWired: true, hasLevels: true }]
    const faults = wiringFaults({ ...wiring("pico", [on("lamp", "digitalOut", 2)]), parts })
    expect(faults.map(fault => fault.text)).toEqual([expect.stringContaining("lamp: it has levels")])
})

test.each([
    ["esp32c3_supermini", on("fan", "digitalOut", 2), "fan: P2 is a strapping pin, so it may switch at boot"],
    ["esp32_devkit_c", on("fan", "digitalOut", 14), "fan: P14 is a JTAG pin, so it may switch at boot"],
    ["esp32_devkit_c", on("soil", "analogIn", 34), "soil: P34 has no pull resistors"],
])("a risky pin gets a warning (%#)", (board, use, text) => {
    expect(wiringWarnings(wiring(board, [use])).map(warning => warning.text)).toEqual([expect.stringContaining(text)])
})

test.each([
    ["pcio", 'did you mean "pico"?'],
    ["Pico-W", /did you mean "pico_w" or "pico"\?/],
    ["esp32c3", /"esp32c3_supermini"/],
    ["constructor", /choose from .*pico_w/],
])("the unknown board %s gets the nearest names", (name, message) => {
    expect(() => boardDefinition(name, ["esp32c3_supermini"])).toThrow(message)
})

test("a value goes back through a calibration to its raw reading", () => {
    const [soil] = wiring("pico", [on("soil", "analogIn", 26, { calibration: [[0.75, 0], [0.25, 100], [0.5, 20]] })]).connections // prettier-ignore
    expect([-5, 0, 10, 60, 100, 120].map(value => rawReading(soil, value))).toEqual([
        0.75, 0.75, 0.625, 0.375, 0.25, 0.25,
    ])
})
