name: the beer stays at 19 °C, before the yeast warms it and after
duration: 1d
world: { file: ../world.yaml }
steps:
  - { at: 0s, expect: { beer: { min: 18.5, max: 19.5 }, noAlert: true }, for: 1d }
always:
  neverTogether: [fridge, belt]
  minOn: { fridge: 3m }
  minOff: { fridge: 10m }
  noPanic: true
