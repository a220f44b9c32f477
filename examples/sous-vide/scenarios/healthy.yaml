name: the bath warms to 56 °C and stays there, though a cold steak goes in
duration: 3h
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true, water: { max: 57 } }, for: 3h }
  - { at: 45m, expect: { water: { min: 55.7, max: 56.3 } }, for: 15m }
  - { at: 1h30m, expect: { water: { min: 55.7, max: 56.3 } }, for: 1h30m }
always:
  noPanic: true
