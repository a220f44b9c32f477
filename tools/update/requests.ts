// A working firmware is reached through its broker: it is asked there to call, and answers there (src/update/updates.ts).
import { createHmac } from "node:crypto"
import { connectAsync, type MqttClient } from "mqtt"
import { InputError } from "../../support/input-error"
import { type Broker, brokerAddress } from "../project/broker"
import { SETTINGS_FILE } from "../project/network-settings"
import type { KeyedBoard } from "./keys"

const CONNECT_MS = 10_000

/** What the board answers, and then its status. */
export type Answer = "calling" | "wrong key" | "not safe" | "well" | "online" | "offline"

export class Requests {
    private answers: string[] = []

    private constructor(
        private readonly client: MqttClient,
        private readonly board: KeyedBoard,
    ) {
        // The client connects and subscribes again by itself.
        client.on("error", () => {})
        client.on("message", (_topic, payload, { retain }) => retain || this.answers.push(payload.toString()))
    }

    static async connect(broker: Broker, board: KeyedBoard): Promise<Requests> {
        const login = { username: broker.user, password: broker.password }
        let client: MqttClient | undefined
        try {
            client = await connectAsync(brokerAddress(broker), { ...login, connectTimeout: CONNECT_MS }, false)
            const requests = new Requests(client, board)
            await client.subscribeAsync([`weensy/${board.id}/update`, `weensy/${board.id}/status`], { qos: 1 })
            return requests
        } catch (error) {
            client?.end(true)
            throw new InputError(
                `cannot use the broker at ${brokerAddress(broker)} (${(error as Error).message}). Check that it runs, and ${SETTINGS_FILE}.`,
            )
        }
    }

    /** Signed, so that nobody else on the broker can send the board to a server of their own. */
    askToCall(address: string): void {
        const signature = createHmac("sha256", this.board.key).update(address).digest("hex")
        // The client would keep it for later, when the server may be gone.
        if (this.client.connected) this.client.publish(`weensy/${this.board.id}/update/request`, signature + address)
    }

    /** Since `forgetAnswers`. */
    hasHeard(answer: Answer): boolean {
        return this.answers.includes(answer)
    }

    /** Whether the board has come onto the broker since `forgetAnswers`, and has fallen off again. */
    hasDropped(): boolean {
        return this.hasHeard("online") && this.answers.lastIndexOf("offline") > this.answers.indexOf("online")
    }

    forgetAnswers(): void {
        this.answers = []
    }

    close(): Promise<void> {
        return this.client.endAsync(true)
    }
}
