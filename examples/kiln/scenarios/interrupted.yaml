name: a skip, a pause and a power cut never hurry the kiln
duration: 4h
world: { file: ../world.yaml }
steps:
  - { at: 1m, setting: { firing: run } }
  - { at: 10m, setting: { firing: skip } }
  # From 27 °C, at the second step's 120 °C an hour.
  - { at: 1h10m, expect: { kiln: { min: 130, max: 160 }, firing step: 2 }, press: start }
  - { at: 1h40m, expect: { kiln: { min: 130, max: 160 } }, press: start }
  - { at: 2h30m, power: off, for: 1h }
  # It has fallen from 245 to 190 °C.
  - { at: 3h45m, expect: { kiln: { min: 200, max: 235 }, noAlert: true } }
