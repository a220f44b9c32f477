name: a whole firing, and the start of its cooling
duration: 10h
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 10h }
  - { at: 0s, expect: { element: off }, for: 5m }
  - { at: 5m, press: { start: long } }
  - { at: 1h40m, expect: { kiln: { min: 85, max: 105 }, firing step: 1 } }
  - { at: 4h, expect: { kiln: { min: 330, max: 370 }, firing time left: { min: 260, max: 290 } } }
  - { at: 8h, expect: { kiln: { min: 990 } }, within: 40m }
  - { at: 9h, expect: { element: off, settings: { firing: stop } } }
always:
  between: { kiln: { max: 1015 } }
  noPanic: true
