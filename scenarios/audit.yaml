# The healthy day that `weensy audit` breaks. It is cold at night and hot at noon, and the soil is nearly dry.
name: a spring day that calls for the heater, the fan and the pump
duration: 16h
always: limits.yaml
world: { climate: spring, startHour: 23, start: { temperature: 19, soil: 36 } }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 16h }
