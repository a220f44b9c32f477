name: the pump runs while the sun shines, and the tank ends the day hot
duration: 15h
world: { file: ../world.yaml, startHour: 5 }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 15h }
  - { at: 0s, expect: { pump: off }, for: 20m }
  - { at: 6h, expect: { pump: on }, for: 3h }
  - { at: 14h30m, expect: { pump: off, top: { min: 55 } }, for: 30m }
always:
  minOn: { pump: 1m }
  noPanic: true
