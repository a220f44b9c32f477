name: a float that sticks down cannot flood the sump
duration: 2h
world: { file: ../world.yaml }
steps:
  - { at: 1m, fault: { low: 1 } }
  - { at: 1m, expect: { alert: topUp }, within: 40m }
  - { at: 1h, expect: { topUp: off }, for: 5m }
always:
  dailyBudget: { topUp: 8m }
