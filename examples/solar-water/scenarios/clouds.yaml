name: the pump starts at a gain of 6 °C, and goes on down to 3 °C
duration: 20m
sensors: { roofA: 45, roofB: 45, bottom: 40, top: 50 }
steps:
  - { at: 0s, expect: { pump: off }, for: 5m }
  - { at: 5m, set: { roofA: 47, roofB: 47 } }
  - { at: 5m, expect: { pump: on }, within: 1m }
  - { at: 8m, set: { roofA: 44, roofB: 44 } }
  - { at: 8m, expect: { pump: on }, for: 5m }
  - { at: 13m, set: { roofA: 42, roofB: 42 } }
  - { at: 14m, expect: { pump: off }, for: 6m }
