name: a long press keeps the fan quiet for an hour
duration: 2h
world: { file: ../world.yaml }
steps:
  - { at: 55m, press: { air: long } }
  - { at: 56m, expect: { fan: off }, for: 58m }
  - { at: 1h55m2s, expect: { fan: on } }
