name: when the pump dies the heater stops, and you are called
duration: 30m
world: { file: ../world.yaml }
steps:
  - { at: 10m, expect: { heater: on }, fault: { pump: dead } }
  - { at: 10m5s, expect: { heater: off }, for: 19m }
  - { at: 11m, expect: { alert: flow too low, noAlert: heater }, for: 19m }
