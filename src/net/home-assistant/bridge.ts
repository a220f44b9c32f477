// The actor that keeps Home Assistant up to date, and takes its commands.
import * as ds from "@devicescript/core"
import { Actor, actor } from "../../kernel/actor"
import { DEFAULT_PREFIX, discoveryPrefix, theBroker } from "../broker"
import { listen } from "../mqtt/client"
import {
    followsPause,
    hasRoom,
    hasSaidOnline,
    sayOnline,
    watchAcknowledgements,
    watchConnection,
} from "../mqtt/connection"
import { countDroppedIn } from "../status"
import { boardTopic } from "../text"
import { watchAlerts } from "./alerts"
import { hasCommands, obeyCommands, takeCommand } from "./commands"
import { hasMovingLimits } from "./declared"
import { announceMore, beginRound, requestDiscovery, sinceDiscoveryMs, watchLimits } from "./discovery/announce"
import { beginSweep, endSweep } from "./discovery/sweep"
import { noteAcknowledgement, noteDeparture, noteNewConnection, noteReturn, tellNextEvent } from "./events"
import { allowReadings, publishStates, repeatStates } from "./publishing"
import { showAll } from "./states"

/** "wake" is for a command, or for room to send. */
type Message = "tick" | "wake"
/** Its state counts the ticks. */
type Bridge = Actor<number, Message>

const TICK_MS = 1000
const TICKS_TO_READINGS = 5
/** Home Assistant lets a state expire that is not repeated. */
const TICKS_TO_REPEATS = 30
/** A flood of commands is obeyed this often. */
const COMMAND_GAP_MS = 500
/** After discovery, Home Assistant gets this long to make the entities and to subscribe for them. */
const SETTLE_MS = 5000
/** Enough for a weak radio to bring every discovery message back. */
const SWEEP_MS = 30_000

let nextObeyMs = 0
/** Something waits for room. */
let isBehind: boolean
let isListening: boolean

function start(self: Bridge): number {
    if (!theBroker()) return 0
    startAfresh()
    if (!isListening) startListening(self)
    self.sendEvery(TICK_MS, "tick")
    return 0
}

/** For good, so that a restart of the bridge misses no birth of Home Assistant. */
function startListening(self: Bridge): void {
    isListening = true
    listenForCommands(self)
    // Home Assistant's own topic does not follow the prefix, unless its owner has changed that too.
    listenForStatus(DEFAULT_PREFIX)
    if (discoveryPrefix() !== DEFAULT_PREFIX) listenForStatus(discoveryPrefix())
}

function startAfresh(): void {
    requestDiscovery()
    beginRound()
    repeatStates()
    isBehind = true
}

function listenForCommands(self: Bridge): void {
    const prefix = boardTopic("")
    listen({
        filter: `${prefix}+/+/set`,
        prefix,
        receive: (payload, topic, isRetained) => {
            const path = topic.slice(prefix.length, topic.length - "/set".length)
            // The broker marks what it had stored before this connection: an old command, not a person's word now.
            if (isRetained || !self.isRunning()) countDroppedIn()
            else if (takeCommand(path, payload) && ds.millis() >= nextObeyMs) self.send("wake")
        },
    })
}

function listenForStatus(prefix: string): void {
    listen({ filter: `${prefix}/status`, receive: hearStatus })
}

function hearStatus(payload: string, _topic: string, isRetained: boolean): void {
    if (payload === "offline") noteDeparture(!isRetained)
    if (payload !== "online" || isRetained) return
    noteReturn()
    requestDiscovery()
}

async function handle(ticks: number, message: Message): Promise<number> {
    if (hasCommands() && ds.millis() >= nextObeyMs) {
        nextObeyMs = ds.millis() + COMMAND_GAP_MS
        await obeyCommands()
    }
    watchAlerts()
    if (message === "tick") tick(++ticks)
    if (!hasRoom()) return ticks
    // A round is finished before the next begins, or a flood of birth messages would starve the states.
    if (!isBehind) beginRound()
    if (hasMovingLimits()) watchLimits()
    // Fresh states come first, or Home Assistant would show old ones. Discovery is long, and comes last.
    if (!hasSaidOnline() && publishStates(showAll)) sayOnline()
    // States that have not all gone out have left no room.
    announceMore()
    isBehind = !hasRoom() || !publishStates(showAll)
    return ticks
}

function tick(ticks: number): void {
    if (ticks % TICKS_TO_READINGS === 0) allowReadings()
    if (ticks % TICKS_TO_REPEATS === 0) repeatStates()
    const settledMs = sinceDiscoveryMs()
    if (!hasRoom() || settledMs < 0) return
    if (settledMs < SWEEP_MS) beginSweep()
    else endSweep()
    if (settledMs >= SETTLE_MS) tellNextEvent()
}

export function homeAssistantActor(): Bridge {
    const bridge = actor<number, Message>({ init: start, handle, mailbox: 1 })
    watchAcknowledgements(noteAcknowledgement)
    watchConnection(isNewConnection => {
        if (isNewConnection) {
            // A broker that restarted may have lost all that was retained.
            if (followsPause()) isBehind = true
            else startAfresh()
            noteNewConnection()
        }
        if (isBehind) bridge.send("wake")
    })
    return bridge
}
