name: the heater's relay welds at night, and is named before the fan has to fight it
duration: 3h30m
world: { climate: spring, startHour: 23, start: { temperature: 19, soil: 36 } }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 3h }
  - { at: 3h, fault: { heater: stuck-on } }
  - { at: 3h, expect: { alert: heater }, within: 30m }
