// A process of an audit's pool. It loads TypeScript as the command does.
import { register } from "tsx/esm/api"

register({ tsconfig: false })
const { serveJobs } = await import("./pool.ts")
serveJobs()
