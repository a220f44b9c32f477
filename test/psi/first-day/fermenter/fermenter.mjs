// Twenty litres of beer with a heat belt round them, in a fridge, in a room that warms by day.
const BEER_JOULES_PER_KELVIN = 84_000
const CHAMBER_JOULES_PER_KELVIN = 10_000
const BEER_TO_CHAMBER_WATTS_PER_KELVIN = 4
const CHAMBER_TO_ROOM_WATTS_PER_KELVIN = 1.2
const BELT_WATTS = 60
const FRIDGE_WATTS = 70
const DAY_SECONDS = 86_400

export default function fermenter({
    startCelsius = 21,
    roomCelsius = 20,
    roomSwingKelvin = 0,
    yeastWatts = 0,
    crossedPlugs = false,
    swappedProbes = false,
}) {
    let elapsedSeconds = 0
    let beer = startCelsius
    let chamber = roomCelsius
    // The run starts in the morning, as the room rises through its mean.
    const room = () => roomCelsius + roomSwingKelvin * Math.sin((2 * Math.PI * elapsedSeconds) / DAY_SECONDS)
    return {
        step(seconds, outputs) {
            const [belt = 0, fridge = 0] = crossedPlugs
                ? [outputs.fridge, outputs.belt]
                : [outputs.belt, outputs.fridge]
            const toChamberWatts = BEER_TO_CHAMBER_WATTS_PER_KELVIN * (beer - chamber)
            const toRoomWatts = CHAMBER_TO_ROOM_WATTS_PER_KELVIN * (chamber - room())
            beer += (seconds * (BELT_WATTS * belt + yeastWatts - toChamberWatts)) / BEER_JOULES_PER_KELVIN
            chamber += (seconds * (toChamberWatts - toRoomWatts - FRIDGE_WATTS * fridge)) / CHAMBER_JOULES_PER_KELVIN
            elapsedSeconds += seconds
        },
        read: () => (swappedProbes ? { beer: room(), chamber, room: beer } : { beer, chamber, room: room() }),
    }
}
