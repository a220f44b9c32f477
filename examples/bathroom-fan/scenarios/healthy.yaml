name: each shower is aired away
duration: 8h
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 8h }
  - { at: 0s, expect: { fan: off }, for: 1h }
  - { at: 1h4m, expect: { fan: on }, for: 25m }
  - { at: 2h, expect: { fan: off, humidity: { max: 56 } }, for: 3h }
always:
  noPanic: true
