// Draws the charts of a fit's page, in the browser.
/* global document, uPlot, addEventListener, getComputedStyle */
const charts = JSON.parse(document.getElementById("charts").textContent)
const ink = getComputedStyle(document.body).color
const axis = { stroke: ink, grid: { stroke: "#8882" }, ticks: { stroke: "#8884" } }

document.querySelectorAll(".chart").forEach((place, index) => {
    const { times, timeUnit, lines, isLow } = charts[index]
    const size = () => ({ width: place.clientWidth, height: isLow ? 150 : 300 })
    const series = lines.map(({ label, stroke, dash }) => ({
        label,
        stroke,
        dash,
        width: 1.5,
        points: { show: false },
    }))
    const options = {
        ...size(),
        scales: { x: { time: false } },
        cursor: { sync: { key: "fit" } },
        axes: [{ ...axis, label: isLow ? undefined : timeUnit }, axis],
        series: [{ label: timeUnit }, ...series],
    }
    const plot = new uPlot(options, [times, ...lines.map(({ values }) => values)], place)
    addEventListener("resize", () => plot.setSize(size()))
})
