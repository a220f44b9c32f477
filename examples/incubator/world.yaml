# Two dozen eggs in a foam box of 40 litres, warm already.
room: { mean: 20, swing: 2, humidity: 35 }
start: 37.5
masses: { element: 100, box: 1500, eggs: 4500 }
links: [[element, box, 4], [box, eggs, 3], [box, room, 1]]
air:
  box: { m3: 0.04, m3PerHour: 0.05, start: 48 }
outputs:
  heater: { into: element, watts: 50 }
  mister: { into: box, gramsPerHour: 5 }
  turner: []
breaks:
  lid: { into: box, m3PerHour: 15 }
sensors:
  air: { in: box, lag: 10s }
  humidity: { humidityIn: box, lag: 10s }
