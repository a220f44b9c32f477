// A process of an audit's pool.
import { importBuilt } from "../../support/built.js"

const { serveJobs } = await importBuilt("sim/audit/pool")
serveJobs()
