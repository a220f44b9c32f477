# A glass tank of 90 by 45 by 45 cm in a living room, with a slate over the heat mat.
room: { mean: 20, swing: 1.5, humidity: 45 }
masses: { slate: { joulesPerKelvin: 2000, start: 26 }, tank: 12000 }
links: [[slate, tank, 0.8], [tank, room, 7]]
air:
  tank: { m3: 0.18, m3PerHour: 0.2 }
outputs:
  mat: { into: slate, watts: 14 }
  lamp: { into: tank, watts: 25 }
  mister: { into: tank, gramsPerHour: 120 }
sensors:
  hide: { in: slate, lag: 30s, step: 0.0625 }
  air: { in: tank, lag: 1m, step: 0.1 }
  humidity: { humidityIn: tank, lag: 30s, step: 0.1 }
