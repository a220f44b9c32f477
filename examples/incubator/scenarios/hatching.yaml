name: for the hatch the eggs lie still in moister air, even after a power cut
duration: 1h
world: { file: ../world.yaml }
steps:
  - { at: 10m, press: { hatch: long } }
  - { at: 20m, power: cycle }
  - { at: 21m, expect: { turner: off, noAlert: true }, for: 39m }
  - { at: 40m, expect: { humidity: { min: 60, max: 70 } }, for: 20m }
