// A board carries discovery as data, and only the code for what its firmware declares.
import { expect, test } from "vitest"
import { Baking } from "../../sim/trial/baking"
import { compileTrial, Trial } from "../../sim/trial/trial"
import { boardDefinition } from "../../tools/boards/definition"
import { packageRoot } from "../../tools/compile/compile"
import { hasCodeFrom } from "../../tools/compile/language/size"
import type { Program } from "../../tools/compile/program"

const FILE = "boards/esp32c3_supermini.ts"

function discoveryOf(program: Program, seed: number, baking?: Baking): string[] {
    const trial = new Trial(packageRoot, FILE, boardDefinition("esp32c3_supermini"), { program, seed, baking })
    const packets: string[] = []
    const write = trial.broker.write.bind(trial.broker)
    trial.broker.write = data => {
        packets.push(Buffer.from(data).toString())
        write(data)
    }
    trial.run(30_000)
    return packets.filter(packet => packet.includes("/config{"))
}

test("the shipped greenhouse announces what the checked one does, for its own id, without the making of it", () => {
    const baking = new Baking()
    const checked = compileTrial(packageRoot, FILE, { baked: "record", mayOverflow: true })
    discoveryOf(checked, 1, baking)
    const shipped = compileTrial(packageRoot, FILE, { ships: true, baked: baking.baked() })
    const announced = discoveryOf(shipped, 2)
    expect(announced.length).toBeGreaterThan(40)
    expect(announced).toEqual(discoveryOf(checked, 2, baking))

    const files = ["net/home-assistant/discovery/entities.ts", "parts/setting.ts", "drivers/button.ts"]
    expect(files.filter(file => hasCodeFrom(checked, file))).toContain(files[0])
    expect(files.filter(file => hasCodeFrom(shipped, file))).toEqual([])
})
