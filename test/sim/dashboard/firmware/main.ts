// A fish tank, with a sensor whose name would be markup in a page and a formula in a spreadsheet.
import { action, actuator, mind, need, raises, sensor, setting, startFirmware } from "weensy"
import { button } from "weensy/drivers"

const water = sensor("water", { unit: "°C", range: [0, 50], typical: 25, maxChangePerMinute: Infinity })
const odd = sensor('=1,"<img src=x>', { unit: "<b>", range: [0, 10], typical: 5 })
const warmer = actuator("warmer", { watts: 100, requires: [water] })
const warmth = need("warmth", { sensor: water, low: 24, high: 27, criticalLow: 18, criticalHigh: 32 })
const portions = setting("portions", { default: 2, range: [0, 5], step: 1 })
setting("season", { default: "summer", choices: ["summer", "winter"] })
button("more", { press: () => portions.next() })

console.log("</script><!-- <img src=x> $& hello")
startFirmware({
    outputs: [warmer],
    inputs: [water, odd],
    mind: mind({ needs: [warmth], actions: [action("warmer", { output: warmer, effects: [raises(warmth, 3)] })] }),
})
