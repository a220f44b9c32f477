name: a frost keeps the pump running
duration: 30m
date: 2026-01-05 02:00
world: { file: ../world.yaml, room: -5, start: 39.5 }
steps:
  - { at: 1m, expect: { pump: on, heater: off, noAlert: true }, for: 29m }
