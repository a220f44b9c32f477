name: a tank that is hot enough gets no more, whatever the sun does
duration: 20m
sensors: { roofA: 95, roofB: 95, bottom: 65, top: 72 }
steps:
  - { at: 0s, expect: { pump: on }, within: 1m }
  - { at: 5m, setting: { hottest: 70 } }
  - { at: 6m, expect: { pump: off }, for: 14m }
