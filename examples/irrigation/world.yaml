# Ten square metres of beds and a row of pots, on drip lines from one tap.
tanks:
  beds: { litres: 300, start: 40, drains: 3d }
  pots: { litres: 40, drains: 1d }
outputs:
  beds: { into: beds, litresPerMinute: 3 }
  pots: { into: pots, litresPerMinute: 2 }
breaks:
  rain: { into: beds, litresPerMinute: 0.1 }
sensors:
  soil: { levelIn: beds, lag: 10m }
  flow: { flowOf: [beds, pots] }
