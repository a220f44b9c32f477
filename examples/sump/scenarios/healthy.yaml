name: one pump keeps up with steady rain
duration: 2h
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { depth: { min: 6, max: 32 }, backup: off, noAlert: true }, for: 2h }
always:
  minOff: { pump: 20s }
  noPanic: true
