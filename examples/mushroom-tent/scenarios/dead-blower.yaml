name: with a dead blower no mist arrives, and you are called
duration: 2h
world: { file: ../world.yaml }
steps:
  - { at: 10m, fault: { blower: dead } }
  - { at: 10m, expect: { alert: humidity too low }, within: 1h }
