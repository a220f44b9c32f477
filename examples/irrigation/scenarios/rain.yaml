name: after rain the beds are left out
duration: 1h
date: 2026-06-01 05:30
sensors: { soil: 75, flow: 0 }
steps:
  - { at: 0s, expect: { beds: off }, for: 1h }
  - { at: 30m, expect: { pots: on }, within: 1m }
  - { at: 32m, expect: { alert: watering too low } } # in this scenario no water flows
