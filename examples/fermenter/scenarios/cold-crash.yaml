name: a new goal is reached, and outlasts a power cut
duration: 16h
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 16h }
  - { at: 10m, setting: { goal: 10 } }
  - { at: 2h, power: off, for: 10m }
  - { at: 14h, expect: { beer: { min: 9.3, max: 10.7 } }, for: 2h }
always: healthy.yaml
