# A tent of 1.5 m³ in a cellar, with ten fruiting blocks.
room: { mean: 18, swing: 1, humidity: 55 }
masses: { tent: 60000 }
links: [[tent, room, 25]]
air:
  tent: { m3: 1.5, m3PerHour: 0.8, start: 88 }
quantities:
  co2: { outside: 450, start: 700, changesPerHour: 0.5 }
outputs:
  mister: { into: tent, gramsPerHour: 130, while: blower }
  blower: []
  fan: [{ into: tent, m3PerHour: 18 }, { into: co2, changesPerHour: 12 }]
  lamp: { into: tent, watts: 6 }
upsets:
  - { into: co2, perHour: 1500 }
sensors:
  humidity: { humidityIn: tent, lag: 20s }
  co2: { quantity: co2, lag: 1m }
