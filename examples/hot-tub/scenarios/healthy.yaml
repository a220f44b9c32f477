name: the water is held, and filtered in the morning
duration: 8h
date: 2026-05-04 05:00
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 8h }
  - { at: 2h, expect: { water: { min: 37.5, max: 38.5 } }, for: 6h }
  - { at: 3h1m, expect: { pump: on }, for: 1h59m }
always:
  onlyWith: { heater: pump }
  noPanic: true
