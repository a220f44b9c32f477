name: an override that is given while the store's actor is down outlasts a power cut
duration: 7m
sensors:
  soil: 20
steps:
  - { at: 10s, crash: store }
  - { at: 10.02s, override: { pump: off } }
  - { at: 20s, power: cycle }
  - { at: 20s, expect: { pump: off }, for: 6m40s }
always:
  overrideHolds: 1s
