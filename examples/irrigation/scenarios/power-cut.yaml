name: a watering that a power cut has put off is given once, late
duration: 3h
date: 2026-06-01 05:30
world: { file: ../world.yaml }
steps:
  - { at: 20m, power: off, for: 40m }
  - { at: 1h, expect: { beds: on }, within: 6m }
  - { at: 1h30m, power: cycle }
  - { at: 1h30m, expect: { beds: off, pots: off, noAlert: true }, for: 1h30m }
