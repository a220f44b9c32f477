// Readings that have no estimate of an output, and are asked only whether their course bends as it is switched.
import * as ds from "@devicescript/core"
import type { Sensor } from "../../parts/sensor"
import { floorOf } from "./estimate"

interface Course {
    readonly sensor: Sensor
    value: number | undefined
    slope?: number
    /** How much its slope changed at the last switching, and at the last two, counted the way of the output. */
    bend: number
    bends: number
}

/** @devsWhenUsed */
export class Witnesses {
    private readonly courses: Course[]
    private notedMs: number

    constructor(sensors: Sensor[]) {
        this.notedMs = ds.millis()
        this.courses = sensors.map(sensor => ({ sensor, value: sensor.value(), bend: 0, bends: 0 }))
    }

    /** At the end of a stage, whose switching would have bent a reading this way. */
    note(sign: number): void {
        const lengthMs = Math.max(1, ds.millis() - this.notedMs)
        this.notedMs = ds.millis()
        for (const course of this.courses) {
            const value = course.sensor.value()
            const slope = value === undefined || course.value === undefined ? 0 : (value - course.value) / lengthMs
            // In least believable changes. A course that is straight, or curves evenly, sums to nothing over two.
            const bend = (sign * (slope - (course.slope ?? slope)) * lengthMs) / (floorOf(course.sensor) + 1e-9)
            course.bends = course.bend + bend
            course.bend = bend
            course.slope = slope
            course.value = value
        }
    }

    /** Whether any has moved this way by more than this since the last note. */
    hasMoved(sign: number, distance: number): boolean {
        for (const course of this.courses) {
            const { sensor, value } = course
            if (value !== undefined && sign * ((sensor.value() ?? value) - value) > distance) return true
        }
        return false
    }

    /** The one that has bent most, if any clearly has. */
    follower(isEitherWay: boolean): Sensor | undefined {
        let most = 2
        let follower: Sensor
        for (const course of this.courses) {
            const { sensor, bends } = course
            const size = isEitherWay ? Math.abs(bends) : bends
            if (size <= most) continue
            most = size
            follower = sensor
        }
        return follower
    }
}
