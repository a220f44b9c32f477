name: a cold box warms up with no alert
duration: 1h
world: { file: ../world.yaml, start: 20 }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 1h }
  - { at: 1h, expect: { air: { min: 37, max: 38 } } }
