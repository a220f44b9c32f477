// Splits the heap at boot, which makes each call several times cheaper.
import * as ds from "@devicescript/core"

const HOLE_BYTES = 500
/** All are held at once, which an ESP32-S2's heap of 40 KB must allow. */
const HOLE_COUNT = 44
const PLUG_COUNT = 320
const PLUGS_PER_FENCE = 80
/** The VM collects garbage after every 16 KB that it allocates. */
const HOLES_PER_COLLECTION = 34

/** The fences hang on the runtime's own module, as the build would drop a variable that nothing reads. */
type Runtime = typeof ds & { heapFences: object }

function forceCollection(): void {
    for (let count = 0; count < HOLES_PER_COLLECTION; count++) Buffer.alloc(HOLE_BYTES)
}

/**
 * Every call allocates, and every allocation refills the whole rest of the free block that it was cut from. Small
 * live objects between holes keep those blocks short. The end of the heap stays in one piece, for large buffers.
 */
function partitionHeap(): void {
    // Each fence has the one before it for its prototype, which keeps all alive at half the cost of a list.
    let lastFence = {}
    const spent: unknown[] = []
    // Grown first, so that growing leaves no gaps.
    spent.insert(0, PLUG_COUNT + HOLE_COUNT)
    // A fence would land in any gap that a collection opens, and its holes would merge. So gaps are plugged first.
    forceCollection()
    for (let index = 0; index < spent.length; index++) {
        spent[index] = index < PLUG_COUNT ? {} : Buffer.alloc(HOLE_BYTES)
        if (index >= PLUG_COUNT || index % PLUGS_PER_FENCE === 0) lastFence = Object.setPrototypeOf({}, lastFence)
    }
    ;(ds as Runtime).heapFences = lastFence
}

partitionHeap()
// Else the program's first objects would break up the end of the heap.
forceCollection()
