name: a door that jams is given up, and you are called
duration: 20m
date: 2026-12-21 08:20
world: { file: ../world.yaml }
steps:
  - { at: 1m, break: door }
  - { at: 7m, expect: { alert: door, up: off }, for: 5m }
  - { at: 15m, repair: door, release: up }
  - { at: 16m, expect: { top: 1, noAlert: true } }
always:
  maxRun: { up: 40s }
