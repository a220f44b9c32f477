name: the pump runs while the sun shines, and the tank gets hot
duration: 8h
world: { file: ../world.yaml, startHour: 8 }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 8h }
  - { at: 3h, expect: { pump: on }, for: 3h }
  - { at: 8h, expect: { top: { min: 52 } } }
always:
  minOn: { pump: 1m }
  noPanic: true
