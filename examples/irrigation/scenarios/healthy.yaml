name: the zones are watered in turn in the morning, and the pots again in the evening
duration: 1d2h
date: 2026-06-01 05:30
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true, soil: { min: 30, max: 60 } }, for: 1d2h }
  - { at: 30m, expect: { beds: on }, within: 5m }
  - { at: 30m, expect: { pots: on }, within: 20m }
  - { at: 1h, expect: { beds: off, pots: off }, for: 12h }
  - { at: 13h30m, expect: { pots: on }, within: 1m }
always:
  neverTogether: [beds, pots]
  noPanic: true
