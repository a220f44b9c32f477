// A simulated firmware on a broker, as Home Assistant sees it once all has settled.
import type { EventOf } from "../../../sim/session/events"
import type { Program } from "../../../tools/compile/program"
import { discover } from "./home-assistant"
import { type BrokerKind, startNetwork } from "./network"

export async function connectDevice(kind: BrokerKind, program: Program) {
    const network = await startNetwork(kind)
    const { fleet, until, outside } = network
    fleet.options.stepMs = 100
    const path = await network.addPath()
    const session = await network.addSession(program, {}, path)
    let cached = { count: -1, entities: discover(outside.latest) }
    const entities = () => {
        const count = outside.heard.length
        return (cached = count === cached.count ? cached : { count, entities: discover(outside.latest) }).entities
    }
    const state = (name: string) => entities()[name]?.state
    await until(() => state("Alerts") === "none")
    await fleet.run(8000)
    return {
        ...network,
        path,
        session,
        entities,
        state,
        command: (name: string, payload: string | Buffer, retain = false) =>
            outside.client.publish(entities()[name].config.command_topic, payload, { retain }),
        /** Of an entity with several topics: `read(name, "action")` is the payload on its `action_topic`. */
        read: (name: string, key: string) => outside.latest.get(entities()[name].config[`${key}_topic`]),
        write: (name: string, key: string, payload: string, retain = false) =>
            outside.client.publish(entities()[name].config[`${key}_command_topic`], payload, { retain }),
        events: <Kind extends "output" | "panic" | "exit" | "flashWrite" | "boot">(kind: Kind) =>
            session.events.filter((event): event is EventOf<Kind> => event.kind === kind),
    }
}
