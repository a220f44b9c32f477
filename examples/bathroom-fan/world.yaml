# A bathroom of 12 m³, with a shower of ten minutes every four hours.
room: { mean: 21, humidity: 50 }
masses: { bathroom: 200000 }
links: [[bathroom, room, 30]]
air:
  bathroom: { m3: 12, m3PerHour: 4 }
outputs:
  fan: { into: bathroom, m3PerHour: 80 }
upsets:
  - { into: bathroom, gramsPerHour: 900, at: 1h, for: 10m, every: 4h }
sensors:
  humidity: { humidityIn: bathroom, lag: 20s }
