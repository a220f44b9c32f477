name: morning brings light, warmth and a mist
duration: 6h
date: 2026-05-04 07:30
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 6h }
  - { at: 0s, expect: { lamp: off }, for: 29m }
  - { at: 1h, expect: { mister: on }, within: 1m }
  - { at: 1h30m, expect: { lamp: on, hide: { min: 30, max: 32.5 } }, for: 4h30m }
always:
  dailyBudget: { mister: 31s }
  noPanic: true
