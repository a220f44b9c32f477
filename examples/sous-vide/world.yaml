# Five litres from the hot tap in a rice cooker, and a steak in the fridge.
room: 21
start: 40
masses: { plate: 900, water: 21000, steak: { joulesPerKelvin: 1800, start: 4 } }
links: [[plate, water, 25], [water, room, 3]]
outputs:
  heater: { into: plate, watts: 700 }
upsets:
  - { at: 1h, link: [steak, water, 3] } # it goes in
sensors:
  water: { in: water, lag: 15s, step: 0.0625 }
