# 23 litres of beer in a fridge, in a garage.
room: { mean: 16, swing: 4 }
start: 19
masses: { beer: 95000, fridge: 6000 }
links: [[beer, fridge, 5], [fridge, room, 1.5]]
outputs:
  fridge: { into: fridge, watts: -80 }
  belt: { into: beer, watts: 40 }
upsets:
  - { at: 6h, for: 2d, into: beer, watts: 12 } # the yeast
sensors:
  beer: { in: beer, lag: 2m, step: 0.0625 }
