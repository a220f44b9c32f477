name: when the clock has lost the time, it is night, the hide stays warm, and you are called
duration: 2h
date: 2026-05-04 12:00
world: { file: ../world.yaml }
steps:
  - { at: 30m, expect: { lamp: on } }
  - { at: 30m, clock: lost, power: cycle }
  - { at: 40m, expect: { lamp: off, alert: clock, hide: { min: 25 } }, for: 1h }
  - { at: 1h45m, clock: right }
  - { at: 1h45m, expect: { lamp: on }, within: 5m }
