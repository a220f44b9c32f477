// Says, a little after each boot, which of its sensors it takes to be out of any output's reach.
import { actor, sensor, startFirmware } from "../../../src/index"
import { isOpenLoop } from "../../../src/parts/open-loop"

const first = sensor("first", { unit: "°C", range: [0, 100] })
const second = sensor("second", { unit: "°C", range: [0, 100] })
const mind = actor<void, void>({
    init: self => {
        self.sendAfter(2000, undefined)
    },
    handle: () => console.log(`${isOpenLoop(first)} ${isOpenLoop(second)}`),
})
startFirmware({ outputs: [], inputs: [first, second], mind })
