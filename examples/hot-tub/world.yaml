# 1,200 litres under a lid, on a cool day. The heater's pipe gives its heat to the tub only while the pump runs.
room: { mean: 10, swing: 4 }
start: 36.5
masses: { pipe: 12000, tub: 5000000 }
links: [[pipe, tub, 20], [tub, room, 14]]
outputs:
  heater: { into: pipe, watts: 3000 }
  pump: { link: [pipe, tub, 1500] }
breaks:
  lid: { link: [tub, room, 60] }
sensors:
  water: { in: tub, lag: 30s, step: 0.0625 }
  outside: { in: room }
  flow: { follows: pump, lag: 2s, above: 50 }
