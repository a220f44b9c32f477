// What the page's modules share.
import type { PageCommand } from "../requests"
import type { Points } from "../trace"
import type { View } from "../view"

export type { PageCommand, Points, View }
export type SensorView = View["sensors"][number]
export type OutputView = View["outputs"][number]
export type Range = [from: number, to: number]

export type Act = (action: Extract<PageCommand, { do: "act" }>["action"]) => Promise<unknown>
export type Show = (view: View) => void

/** What all the strips of the plot have in common. */
export interface Scene {
    range: Range
    nowMs: number
    isOut: boolean
    outages: Points
    crashesMs: number[]
}
