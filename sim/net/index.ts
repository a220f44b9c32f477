export { networkRig } from "./network-rig"
