export { columnOptionsSchema, fileOptionsSchema, replayOptionsSchema } from "./options"
export type { ColumnOptions, FileOptions, ReplayOptions } from "./options"
export { sampleAt, type Gap, type Series } from "./series"
export { listColumns, listNames, readColumns, readSeries } from "./read"
