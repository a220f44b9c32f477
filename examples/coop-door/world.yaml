# A door that takes 28 seconds from end to end, and starts shut.
movers:
  door: { travel: 28s, start: 0 }
outputs:
  up: { opens: door }
  down: { closes: door }
sensors:
  top: { positionOf: door, above: 99 }
  bottom: { positionOf: door, below: 1 }
