import { expect, test } from "vitest"
import { wiringFaults, wiringWarnings } from "../../../tools/boards/checks"
import { boardDefinition } from "../../../tools/boards/definition"
import { wiringRows } from "../../../tools/boards/tables"
import { describeWiring, type DriverUse } from "../../../tools/boards/wiring"

const ADDRESS = "0x1c0000031edd2a28"
const LINE = { miso: 16, mosi: 19 }

const onSpi = (part: string, driver: string, chipId: number, port: object, options = {}) =>
    ({
        driver,
        parts: [part],
        chipId,
        port,
        quantity: driver === "pulseRate" ? "rate" : "temperature",
        options,
    }) as DriverUse
const probe = (part: string, address?: string, port: object = LINE) => onSpi(part, "DS18B20", 0, port, { address })
const lister = { driver: "listAddresses", model: "DS18B20", parts: [], chipId: 0, port: LINE }
const max = (part: string, chipId: number, cs: number) => onSpi(part, "MAX6675", chipId, { sck: 18, miso: 16, cs })
const meter = (part: string, chipId: number, miso: number) => onSpi(part, "pulseRate", chipId, { miso })
const onI2c = (part: string, driver: string, address: number, more: object) =>
    ({ driver, model: driver.split(" ")[0], parts: [part], chipId: 0, address, ...more }) as DriverUse
const relay = (part: string, channel: number, more = {}) => onI2c(part, "PCF8574 output", 0x20, { channel, ...more })
const air = (quantity: string) => onI2c("a", "BME280", 0x76, { quantity })
const analog = (gpio: number, options = {}) => ({ driver: "analogIn", parts: ["a"], gpio, options })

/** `sensor` adds to the declaration of the part "a". */
function wiring(board: string, uses: DriverUse[], sensor = {}) {
    const settings = board === "pico" ? { i2c: { pinSDA: "GP8", pinSCL: "GP9" } } : {}
    return describeWiring(boardDefinition(board), settings, uses, [
        { name: "a", kind: "sensor", isWired: true, ...sensor },
    ])
}

test.each<[string, DriverUse[], object, string]>([
    ["pico", [probe("a", undefined, { miso: 12, mosi: 19 })], {}, "a: data cannot be on GP12, as only SPI0 works on an RP2040; use one of GP0, GP4, GP16, GP20"],
    ["pico", [probe("a", undefined, { miso: 16, mosi: 18 })], {}, "a: drive cannot be on GP18"],
    ["pico", [probe("a", undefined, { mosi: 19 })], {}, 'a: pico has no such pin; import pins from "@dsboard/pico", which has GP0, GP1,'],
    ["esp32_devkit_c", [probe("a", undefined, { miso: 4, mosi: 34 })], {}, "a: drive cannot be on P34, which is an input only"],
    ["pico", [probe("a"), onSpi("b", "DHT22", 1, { miso: 20, mosi: 19 })], {}, "pin GP19 is used twice, by a and b"],
    ["pico", [probe("a"), max("b", 1, 10)], {}, "pin GP16 is used twice, by a and b"],
    ["pico", [max("a", 0, 10), max("b", 1, 10)], {}, "pin GP10 is used twice, by a and b"],
    ["pico", [probe("a", ADDRESS), probe("b")], {}, "b: it shares its wire, so it needs an address"],
    ["pico", [probe("a", ADDRESS), probe("b", ADDRESS)], {}, "b: a has this address too"],
    ["pico", [probe("a", "0x1c0000031edd2b28")], {}, "is no DS18B20's address"],
    ["pico", [probe("a", "28-2A-DD-1E-03-00-00-1C")], {}, `a: write the address as "${ADDRESS}"`],
    ["pico", [probe("a")], { timeoutMs: 500 }, "a: a read may take 1200 ms here; give the sensor timeoutMs: 1200"],
    ["pico", [probe("a"), meter("b", 1, 0), meter("c", 2, 4)], {}, "a: a read may take 2240 ms here"],
    ["esp32s3_devkit_m", [meter("a", 0, 4)], {}, "a: esp32s3_devkit_m cannot sample slowly enough"],
    ["esp32c3_supermini", [onSpi("a", "DHT22", 0, { miso: 4, mosi: 5 })], {}, "a: esp32c3_supermini would start a DHT22 again"],
    ["pico", [onSpi("a", "pulseRate", 0, { miso: 0 }, { pulsesPerLitre: 0 })], {}, "a: pulsesPerLitre must be above 0"],
    ["pico", [onSpi("a", "MAX31865", 0, { ...LINE, sck: 18, cs: 17 }, { ratio: 0.43 })], {}, "a: referenceOhms does not suit ohms"],
    ["pico", [relay("a", 1), relay("b", 1)], {}, "b: pin 1 of the PCF8574 is used by a and b"],
    ["pico", [relay("a", 1), relay("b", 2, { chipId: 1 })], {}, "0x20 has more than one driver (a and b)"],
    ["pico", [relay("a", 8)], {}, "a: the PCF8574 has the pins 0 to 7"],
    ["pico", [relay("a", 0, { address: 0x40 })], {}, "a: a PCF8574's address is 0x20 to 0x27"],
    ["pico", [relay("a", 0)], { hasLevels: true }, "a: it has levels"],
    ["pico", [onI2c("a", "ADS1115", 0x48, { channel: 0, quantity: "volts", options: { calibration: [[0, 0], [5, 1]] } })], {}, "from 0 to 4.096 volts"],
    ["pico", [{ driver: "ntc", parts: ["a"], gpio: 2 }], {}, "a: an analogue part on GP2"],
    ["pico", [air("humidity")], { unit: "°C" }, "a: it is in °C, but wired to the humidity of BME280, in %; wire it to the other reading"],
    ["pico", [air("humidity")], { unit: "°C", isCalibrated: true }, "a: it is in °C"],
    ["pico", [air("temperature")], { unit: "% RH" }, "a: it is in % RH"],
    ["pico", [air("temperature")], { unit: "°F" }, "change its unit, or convert with calibrate"],
    ["pico", [air("pressure")], { unit: "kPa" }, "in hPa"],
])("a part that cannot work has one finding, which names it (%#)", (board, uses, sensor, text) => {
    expect(wiringFaults(wiring(board, uses, sensor)).map(fault => fault.text)).toEqual([expect.stringContaining(text)])
}) // prettier-ignore

test.each<[string, DriverUse[], object]>([
    ["pico", [probe("a", ADDRESS), onSpi("b", "DHT22", 1, { miso: 20, mosi: 3 }), meter("c", 2, 0)], { unit: "°C" }],
    ["pico", [max("a", 0, 10), max("b", 1, 11)], { unit: "C" }],
    ["pico", [relay("a", 0), relay("b", 7)], {}],
    ["pico", [air("temperature")], { unit: "°F", isCalibrated: true }],
    ["pico", [air("temperature")], { unit: "degrees" }],
    ["pico", [air("humidity")], { unit: "%RH" }],
    ["esp32s3_devkit_m", [analog(1, { hasResistor: true })], {}],
    ["esp32c3_supermini", [analog(1)], {}],
])("its sound twin passes without a word (%#)", (board, uses, sensor) => {
    const described = wiring(board, uses, sensor)
    expect([...wiringFaults(described), ...wiringWarnings(described)]).toEqual([])
})

test.each<[string, DriverUse[], string]>([
    ["esp32s3_devkit_m", [analog(1)], "a: P1 loses its pull-down at the first analogue read"],
    ["esp32c3_supermini", [probe("a", undefined, { miso: 2, mosi: 3 })], "a: P2 is a strapping pin"],
    ["pico", [probe("a", ADDRESS), probe("b"), lister], "b: it reads nothing until it has one of the addresses"],
])("a doubtful one builds, with a warning (%#)", (board, uses, text) => {
    expect(wiringFaults(wiring(board, uses))).toEqual([])
    expect(wiringWarnings(wiring(board, uses)).map(warning => warning.text)).toEqual([expect.stringContaining(text)])
})

test("the table shows a line's resistors and transistor once, under its last probe", () => {
    const rows = wiringRows(wiring("pico", [probe("a", ADDRESS), probe("b")])).map(row =>
        row.trim().replace(/ +/g, " "),
    )
    expect(rows.slice(1)).toEqual([
        `a data GP16, drive GP19 DS18B20, ${ADDRESS}`,
        "b data GP16, drive GP19 DS18B20",
        "+ 4.7 kΩ from GP16 to 3.3 V",
        "+ an NPN transistor, such as a 2N3904: collector to GP16, emitter to GND",
        "+ 4.7 kΩ from its base to GP19, and 4.7 kΩ from its base to GND",
    ])
})
