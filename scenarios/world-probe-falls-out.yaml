name: the thermometer falls out on a winter night, and the house neither cooks nor freezes, through a power cut too
duration: 10h
world: { climate: winter, startHour: 18, start: { temperature: 19 } }
always: { between: { temperature: { min: 12, max: 33 } } }
steps:
  - { at: 4h, fault: { temperature: displaced }, for: 5h }
  - { at: 4h, expect: { alert: heater }, within: 45m }
  - { at: 6h, power: cycle }
  - { at: 6h1m, expect: { alert: heater } }
  - { at: 10h, expect: { temperature: { min: 18, max: 28 }, noAlert: true } }
