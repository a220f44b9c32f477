import { expect, test } from "vitest"
import { decodeFrame, encodeFrame, GET_REGISTER, namesDevice, SET_REGISTER } from "../../tools/serial/frame"
import { boot } from "../support/firmware"

const SOURCE = `
import * as ds from "@devicescript/core"
import { actor, actuator, sensor, startFirmware } from "weensy"
import { jacdacRelay, jacdacSensor } from "weensy/drivers"

const air = sensor("air", { unit: "°C", range: [-40, 80] })
const door = sensor("door", { unit: "", range: [0, 1] })
const tilt = sensor("tilt", { unit: "g", range: [-2, 2] })
const heater = actuator("heater")
air.wire(jacdacSensor(new ds.Temperature()))
door.wire(jacdacSensor(new ds.Switch()))
// The stock toolchain scales a field with 16 or more fraction bits 65,536 times too large.
tilt.wire(jacdacSensor(new ds.Accelerometer(), axes => axes[2] / 65536))
heater.wire(jacdacRelay(new ds.Relay()))
const mind = actor<void, undefined>({
    init: self => {
        self.sendEvery(1000, undefined)
    },
    handle: () => {
        heater.command(1)
        console.log("values " + air.value() + " " + door.value() + " " + tilt.value())
    },
})
startFirmware({ outputs: [heater], inputs: [air, door, tilt], mind })
`

const DEVICE = new TextEncoder().encode("modules1")
const CLASSES = [0x1421bac7, 0x1ad29402, 0x1f140409, 0x183fe656]
const READINGS = [Int32Array.of(21.5 * 2 ** 10), Uint8Array.of(1), Int32Array.of(0, 0, -0.75 * 2 ** 20)]
const RELAY_SERVICE = 4

/** A thermometer, a switch, an accelerometer and a relay on the bus. */
function start() {
    const modules = { isPlugged: true, isRelayDeaf: false, relay: 0 }
    const send = (service: number, command: number, data: ArrayBufferView) => {
        if (modules.isPlugged)
            run.vm.receiveFrame(encodeFrame(DEVICE, 0, service, command, new Uint8Array(data.buffer)))
    }
    const run = boot(SOURCE, {
        onFrame(frame) {
            if (!namesDevice(frame, DEVICE) || !modules.isPlugged) return
            for (const { service, command, data } of decodeFrame(frame).packets) {
                if (command === (GET_REGISTER | 0x101)) send(service, command, READINGS[service - 1])
                if (service !== RELAY_SERVICE) continue
                if (command === (SET_REGISTER | 1) && !modules.isRelayDeaf) modules.relay = Math.min(data[0], 1)
                if (command === (GET_REGISTER | 1)) send(service, command, Uint8Array.of(modules.relay))
            }
        },
    })
    const wait = (seconds: number) => {
        for (let second = 0; second < seconds; second++) {
            send(0, 0, Uint32Array.of(0x010f, ...CLASSES))
            run.vm.runUntil(run.vm.nowMs + 1000)
        }
        expect(run.panics).toEqual([])
        return run.lines.findLast(line => line.startsWith("values"))
    }
    return { modules, wait, run }
}

test("a module's reading may be a number, a truth value, or one field of several", () => {
    expect(start().wait(10)).toBe("values 21.5 1 -0.75")
})

test("unplugged modules go absent, and come back by themselves", () => {
    const { modules, wait } = start()
    wait(10)
    expect(modules.relay).toBe(1)
    Object.assign(modules, { isPlugged: false, relay: 0 })
    expect(wait(60)).toBe("values undefined undefined undefined")
    modules.isPlugged = true
    expect([wait(45), modules.relay]).toEqual(["values 21.5 1 -0.75", 1])
})

test("a relay that does not follow its command crashes its actuator", () => {
    const { modules, wait, run } = start()
    modules.isRelayDeaf = true
    wait(10)
    expect(run.lines.join("\n")).toContain("the relay did not switch")
})
