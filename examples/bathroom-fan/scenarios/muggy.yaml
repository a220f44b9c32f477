name: damp weather does not run the fan, and a shower in it does
duration: 1h10m
world: { file: ../world.yaml, room: { mean: 24, humidity: 75 } }
steps:
  - { at: 0s, expect: { fan: off }, for: 1h }
  - { at: 1h5m, expect: { fan: on } }
