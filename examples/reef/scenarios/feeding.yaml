name: feeding stops the pump, and a dose waits for it
duration: 30m
date: 2026-05-04 07:55
world: { file: ../world.yaml }
steps:
  - { at: 2m, press: feed }
  - { at: 2m1s, expect: { pump: off, heater: off, doser: off }, for: 9m58s }
  - { at: 12m20s, expect: { pump: on, doser: on }, for: 4m }
  - { at: 30m, expect: { noAlert: true } }
