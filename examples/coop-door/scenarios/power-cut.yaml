name: after a power cut halfway, the door goes on, and the button stops it
duration: 5m
date: 2026-12-21 12:00
world: { file: ../world.yaml }
steps:
  - { at: 15s, power: off, for: 1m }
  - { at: 2m, expect: { top: 1 }, press: move }
  - { at: 2m10s, expect: { down: on }, press: move }
  - { at: 2m11s, expect: { down: off, up: off, noAlert: true }, for: 2m }
