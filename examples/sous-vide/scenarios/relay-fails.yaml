name: when the solid-state relay fails closed, the second relay opens before the water boils
duration: 2h
world: { file: ../world.yaml }
steps:
  - { at: 50m, fault: { heater: stuck-on } }
  - { at: 50m, expect: { mains: off, alert: true }, within: 30m }
always:
  between: { water: { max: 97 } }
