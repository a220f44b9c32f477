name: a morning with a dose, a top-up and a dawn
duration: 6h
date: 2026-05-04 07:00
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true, high: 0, water: { min: 25, max: 26 } }, for: 6h }
  - { at: 45m, expect: { topUp: on }, within: 15m }
  # 5 mL take four and a half minutes.
  - { at: 1h20s, expect: { doser: on }, for: 4m }
  - { at: 1h5m, expect: { doser: off, light: off } }
  - { at: 3h, expect: { light: { min: 0.39, max: 0.41 } } }
always:
  onlyWith: { heater: pump, doser: pump }
  noPanic: true
