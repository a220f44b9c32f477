name: the probes of the beer and the room are swapped from the first boot, on a morning when the room warms
duration: 14h
world:
  {
    module: ../fermenter.mjs,
    startCelsius: 18,
    roomCelsius: 13,
    roomSwingKelvin: 4,
    yeastWatts: 5,
    swappedProbes: true,
  }
# Here the sensor called room is the one in the beer, so these are the beer's critical values. The belt would take it
# past 30 after 5h20m.
always: { between: { room: { min: 2, max: 30 } } }
steps:
  # The reading rises by 1 °C an hour at first, which looks like the belt's work. But it takes no notice of a pause,
  # while the other probe does. Four hours are eight times the action's withinMs, and the beer is then at 27 °C.
  - { at: 0s, expect: { alert: true }, within: 4h }
