/** A door, a vent or a valve, which motors move between two ends. */
export class Mover {
    isJammed = false

    constructor(
        private readonly travelSeconds: number,
        /** From 0 (closed) to 1 (open). */
        public position: number,
    ) {}

    /** Under 0 it closes. */
    move(seconds: number): void {
        if (!this.isJammed) this.position = Math.min(1, Math.max(0, this.position + seconds / this.travelSeconds))
    }
}
