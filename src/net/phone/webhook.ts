// Alerts as JSON, for any other service.
import * as ds from "@devicescript/core"
import { Child, workerChild } from "../../otp/child"
import { boardId, toJson } from "../text"
import { postRequest } from "./address"
import { Caller } from "./caller"
import { Message } from "./news"

/** @devsWhenUsed */
class Webhook extends Caller {
    protected override requestFor(message: Message): string {
        const json = toJson({
            device: this.deviceName,
            board: boardId(),
            event: message.event,
            name: message.name,
            text: message.text,
            urgency: message.urgency ?? "normal",
            isOver: message.event === "cleared" || !!message.isOver,
            ageSeconds: Math.round((ds.millis() - message.atMs) / 1000),
        })
        return postRequest(this.address, "", "application/json", json)
    }
}

export function webhookService(): Child {
    return workerChild("webhook", new Webhook("webhook", "WEBHOOK"))
}
