name: the night is dark and cooler
duration: 3h
date: 2026-05-04 19:00
world: { file: ../world.yaml }
steps:
  - { at: 59m, expect: { lamp: on, hide: { min: 30 } } }
  - { at: 1h1m, expect: { lamp: off, noAlert: true }, for: 1h59m }
  - { at: 2h30m, expect: { hide: { min: 25, max: 27.5 } }, for: 30m }
