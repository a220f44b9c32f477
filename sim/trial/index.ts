export { type BoardBuild, boardWiring, buildForBoard, desktopImage, projectBoard } from "./build"
export { type BoardDefinition, boardDefinition, type BoardPin } from "../../tools/boards/definition"
export { Rig } from "./rig"
export { type Connection, rawReading, type Wiring } from "../../tools/boards/wiring"
