name: a door left open is named within the hour though the heater makes up for it, and a visit is not
duration: 7h
always: limits.yaml
world: { climate: spring, startHour: 19 }
steps:
  - { at: 0s, expect: { noAlert: true }, for: 3h }
  - { at: 1h, break: door }
  - { at: 1h3m, repair: door }
  - { at: 3h, break: door }
  - { at: 4h, expect: { alert: door, noAlert: heater, temperature: { min: 17.5 } } }
  - { at: 5h, repair: door }
  - { at: 7h, expect: { noAlert: true } }
