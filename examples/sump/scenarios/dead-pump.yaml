name: the backup takes over from a dead pump, and you are called
duration: 1h
world: { file: ../world.yaml }
steps:
  - { at: 10m, fault: { pump: dead } }
  - { at: 10m, expect: { backup: on, alert: true }, within: 30m }
always:
  between: { depth: { max: 45 } }
