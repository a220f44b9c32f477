name: the air stays moist and fresh
duration: 4h
date: 2026-05-04 07:00
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true, humidity: { min: 72 }, co2: { max: 1000 } }, for: 4h }
  - { at: 1h1m, expect: { lamp: on } }
always:
  onlyWith: { mister: blower }
  noPanic: true
