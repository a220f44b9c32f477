# The healthy day that `weensy audit` breaks. It needs each output: it is cold at night, hot at noon, dry and, by morning, damp.
name: a spring day that calls for the heater, the fan and the pump
duration: 16h
always: limits.yaml
world: { climate: spring, startHour: 20, start: { temperature: 19, soil: 36 } }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 16h }
