// Which device a simulated board is on the broker.
import { createHash } from "node:crypto"
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"

const CLAIMS_FOLDER = ".weensy/simulators"

function isAlive(pid: number): boolean {
    try {
        return process.kill(pid, 0)
    } catch (error) {
        return (error as NodeJS.ErrnoException).code === "EPERM"
    }
}

/** Each claimant adds its process id, and the first that is alive wins. A simulator that is killed frees its claim. */
function claim(file: string): boolean {
    appendFileSync(file, `${process.pid}\n`)
    const claimants = readFileSync(file, "utf8").split("\n").map(Number)
    if (claimants.find(pid => pid > 0 && isAlive(pid)) !== process.pid) return false
    writeFileSync(file, `${process.pid}\n`)
    return true
}

/**
 * A VM's id comes from its seed. This one follows from the project and the run's seed, so that the next run is the same
 * device again; but while another simulator is that device, it is the next one that is free.
 */
export function claimBoardSeed(root: string, seed: number): number {
    const folder = join(root, CLAIMS_FOLDER)
    mkdirSync(folder, { recursive: true })
    for (let place = 1; ; place++) {
        const identity = `${seed} ${root}${place > 1 ? `\0${place}` : ""}`
        const boardSeed = createHash("sha256").update(identity).digest().readUInt32BE()
        if (claim(join(folder, String(boardSeed)))) return boardSeed
    }
}
