# 200 litres in a living room. Three litres a day evaporate, which shows in the sump's last chamber.
room: { mean: 20.5, swing: 1 }
start: 25.5
masses: { tank: 840000 }
links: [[tank, room, 14]]
tanks:
  sump: { litres: 10, start: 51 }
outputs:
  heater: { into: tank, watts: 200 }
  light: { into: tank, watts: 30 }
  topUp: { into: sump, litresPerMinute: 0.5 }
upsets:
  - { from: sump, litresPerMinute: 0.002 }
sensors:
  water: { in: tank, lag: 30s, step: 0.0625 }
  low: { levelIn: sump, below: 50 }
  high: { levelIn: sump, above: 80 }
