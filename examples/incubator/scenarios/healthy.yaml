name: the eggs are kept warm and moist, and are turned
duration: 4h
world: { file: ../world.yaml }
steps:
  - { at: 1m, expect: { turner: on, noAlert: true }, for: 3h59m }
  - { at: 1h, expect: { air: { min: 37.2, max: 37.8 }, humidity: { min: 40, max: 50 } }, for: 3h }
always:
  noPanic: true
