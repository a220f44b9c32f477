# A top-loading kiln of 50 litres, half full.
room: 18
masses: { coils: 1500, chamber: 28000 }
links: [[coils, chamber, 35], [chamber, room, 2.2]]
outputs:
  element: { into: coils, watts: 4000 }
sensors:
  kiln: { in: chamber, lag: 20s, step: 0.25 }
