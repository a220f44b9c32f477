// The list that breaks a part, or exchanges its plug with another's.
import type { Fault, PairFault } from "../../session/action"
import { element, type Row } from "./dom"
import { choice, showValue } from "./fields"
import type { Act, OutputView, SensorView } from "./types"

type Part = SensorView | OutputView

const WITH = "with "

export function healthList(
    { name, partners }: Part,
    faults: Partial<Record<Exclude<Fault, number>, string>>,
    exchange: PairFault,
    act: Act,
): Required<Omit<Row<Part>, "destroy">> {
    const pairs = Object.fromEntries(partners.map(other => [WITH + other, `${exchange} with ${other}`]))
    const options: Record<string, string> = { ...faults, ...pairs }
    const node = choice(`Health of ${name}`, options, value =>
        value in pairs
            ? act({ step: "fault", name, value: exchange, other: value.slice(WITH.length) })
            : act({ step: "fault", name, value: value as keyof typeof faults }),
    )
    // For what only a scenario can give, such as a false reading.
    node.append(element("option", { value: "other", hidden: "", disabled: "" }, "is broken"))
    return {
        node,
        update({ fault, exchangedWith }) {
            const value = fault === "clear" && exchangedWith ? WITH + exchangedWith : String(fault)
            showValue(node, value in options ? value : "other")
            node.classList.toggle("warning", value !== "clear")
        },
    }
}
