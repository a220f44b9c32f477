// `import "weensy/rp2040"` in the wiring file of every RP2040 board: without it, the stock runtime can sleep for ever.
import "./src/drivers/rp2040"
