# A flat collector of 2.5 m² and a tank of 200 litres, on a clear summer day.
climate: summer
room: outdoors
masses:
  panel: 15000
  lower: { joulesPerKelvin: 420000, start: 30 }
  upper: { joulesPerKelvin: 420000, start: 45 }
  house: { start: 20 }
links: [[panel, outdoors, 11], [lower, upper, 60], [lower, house, 1], [upper, house, 1]]
outputs:
  pump: { link: [panel, lower, 100] }
upsets:
  - { into: panel, watts: 1900, bySun: true }
sensors:
  roofA: { in: panel, lag: 20s }
  roofB: { in: panel, lag: 20s }
  bottom: { in: lower, lag: 1m, step: 0.0625 }
  top: { in: upper, lag: 1m, step: 0.0625 }
