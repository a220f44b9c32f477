# Short enough for a real board or the emulator, which run in real time.
name: the heater follows the thermometer, and is safe after a crash
duration: 2m
sensors:
  temperature: 10
steps:
  - { at: 0s, expect: { heater: on }, within: 30s }
  - { at: 35s, crash: heater }
  - { at: 37s, expect: { heater: off, restarts: { heater: 1 } } }
  - { at: 40s, override: { lamp: on } }
  - { at: 40s, expect: { lamp: on }, within: 5s }
  - { at: 40s, fault: { temperature: nan } }
  - { at: 40s, expect: { alert: temperature }, within: 80s }
always:
  neverTogether: [heater, fan]
  noPanic: true
