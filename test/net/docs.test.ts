import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { compile, packageRoot } from "../../tools/compile/compile"
import { startNetwork } from "./support/network"

const example = (page: string) => /```ts\n(.*?)```/s.exec(readFileSync(join(packageRoot, "docs", page), "utf8"))![1]

test("the examples of the MQTT and cluster pages do what they say", async () => {
    const files = {
        "doorbell.ts": example("home-assistant.md"),
        "tank.ts": example("cluster.md"),
        "program.ts": `
            import { actor, startFirmware } from "weensy"
            import { useBroker } from "weensy/src/net/broker"
            import "./doorbell"
            import { draw } from "./tank"
            const mind = actor<void, void>({
                init: self => {
                    self.sendAfter(10_000, undefined)
                },
                handle: async () => console.log("drew " + (await draw())),
            })
            useBroker({ host: "broker", port: 1883 })
            startFirmware({ outputs: [], inputs: [], mind })`,
    }
    const program = compile({ root: packageRoot, entry: "program.ts", files })
    const { addBoard, outside, until } = await startNetwork("aedes")
    const boards = [1, 2].map(seed => addBoard(program, seed))
    await until(() => boards.every(({ lines }) => lines.includes("drew 5")))
    outside.client.publish("house/front/bell", "")
    await until(() => outside.on("shed/rings").length === 2)
    expect(outside.on("shed/rings")).toEqual(["1", "1"])
})
