// The smallest useful firmware with a network: one sensor, one pump and one need.
import { pins } from "@dsboard/esp32c3_supermini"
import { action, actuator, mind, need, raises, sensor, startFirmware } from "weensy"
