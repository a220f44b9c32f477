// The supervision tree, with each child's restarts and each supervisor's tolerance.
import type { ChildState } from "../../session/firmware-view"
import { byId, element, keyedList, type List, onPress, type Row, setEnabled, setText } from "./dom"
import { count } from "./format"
import type { Act, Show, View } from "./types"

interface Branch extends ChildState {
    own: Branch[]
}

type Crash = View["crashes"][number]

/** An id is unique only among its siblings, and noise on a serial line may have taken a parent's report. */
function nested(children: ChildState[]): Branch[] {
    const roots: Branch[] = []
    const supervisors = new Map<string | undefined, Branch>()
    for (const child of children) {
        const node = { ...child, own: [] }
        const siblings = supervisors.get(child.parent)?.own ?? roots
        siblings.push(node)
        if (child.supervisor) supervisors.set(child.id, node)
    }
    return roots
}

function tolerance({
    maxRestarts,
    periodSeconds,
    recentRestarts,
}: NonNullable<ChildState["supervisor"]>): [text: string, why: string] {
    if (maxRestarts === undefined) return ["no limit", "It never gives up"]
    const left = Math.max(0, maxRestarts - recentRestarts)
    return [
        `${left} of ${maxRestarts} in ${periodSeconds} s`,
        `It gives up after more than ${count(maxRestarts, "restart")} in ${periodSeconds} s`,
    ]
}

function createBranch({ id }: Branch, act: Act): Row<Branch, string[]> {
    const dot = element("span.dot", { role: "img" })
    const [detail, restarts, left] = ["span.detail", "span.tag.warning", "span.tolerance"].map(each => element(each))
    const crash = element("button.crash.quiet.simulator-only", { "aria-label": `Crash ${id}`, title: `Crash ${id}` })
    onPress(crash, () => act({ step: "crash", name: id }))
    const row = element("div.row", {}, dot, element("span.name", { title: id }, id), detail, restarts, left, crash)
    const list = element("ul")
    const showOwn = branches(list, act)
    return {
        node: element("li", {}, row, list),
        update(child, crashable) {
            const { status, supervisor } = child
            row.dataset.status = status
            row.classList.toggle("supervisor", Boolean(supervisor))
            dot.setAttribute("aria-label", status)
            setText(detail, status === "running" ? (supervisor?.strategy ?? "") : status)
            setText(restarts, count(child.restarts, "restart"))
            restarts.hidden = child.restarts === 0
            const [text, why] = supervisor ? tolerance(supervisor) : ["", ""]
            setText(left, text)
            left.title = why
            left.classList.toggle("used", supervisor?.maxRestarts !== undefined && supervisor.recentRestarts > 0)
            setEnabled(crash, status === "running" && crashable.includes(id))
            showOwn(child.own, crashable)
        },
    }
}

function branches(list: HTMLElement, act: Act): List<Branch, string[]> {
    return keyedList(
        list,
        child => child.id,
        (child: Branch) => createBranch(child, act),
    )
}

export function treePanel(act: Act): Show {
    const show = branches(byId("tree"), act)
    const describe = ({ name, message, source }: Crash): string =>
        `${name} crashed: ${message}${source ? ` (${source})` : ""}`
    const showCrashes = keyedList(byId("crashes"), describe, (crash: Crash) => ({
        node: element("li", {}, describe(crash)),
    }))
    return ({ children, controls, crashes, mode }) => {
        byId("no-tree").hidden = children.length > 0
        show(nested(children), controls?.crashable ?? [])
        // A simulated run has them all on its timeline; a board may have crashed before anyone watched.
        showCrashes(mode === "board" ? crashes : [])
    }
}
