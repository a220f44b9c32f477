import { execFile } from "node:child_process"
import { mkdirSync, renameSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { packageRoot } from "../../tools/compile/compile"

const run = promisify(execFile)

/** Puts the packed file's contents in `home/node_modules/weensy`, with no dependencies, and gives that file's name. */
export async function installPacked(home: string) {
    const { stdout } = await run("npm", ["pack", "--silent", "--pack-destination", home], { cwd: packageRoot })
    const packed = stdout.trim()
    await run("tar", ["xzf", packed], { cwd: home })
    mkdirSync(join(home, "node_modules"))
    renameSync(join(home, "package"), join(home, "node_modules/weensy"))
    return packed
}
