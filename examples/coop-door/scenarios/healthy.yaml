name: a short winter's day, with sunrise at 08:04 and sunset at 15:53
duration: 10h
date: 2026-12-21 07:30
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 10h }
  - { at: 0s, expect: { bottom: 1 }, for: 52m }
  - { at: 57m, expect: { top: 1 }, for: 7h54m }
  - { at: 8h56m, expect: { bottom: 1 }, for: 1h }
always:
  neverTogether: [up, down]
  maxRun: { up: 30s, down: 30s }
  noPanic: true
