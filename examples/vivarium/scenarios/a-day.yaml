name: the day is light and warm, and the night dark and cooler
duration: 16h
date: 2026-05-04 07:00
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 16h }
  - { at: 0s, expect: { lamp: off }, for: 59m }
  - { at: 1h30m, expect: { mister: on }, within: 1m }
  - { at: 2h, expect: { lamp: on, hide: { min: 30, max: 32.5 } }, for: 10h59m }
  - { at: 14h, expect: { lamp: off, hide: { min: 25, max: 27.5 } }, for: 2h }
always:
  dailyBudget: { mister: 31s }
  noPanic: true
