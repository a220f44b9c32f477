# A pit 45 cm wide and 60 cm deep, in wet weather.
tanks:
  pit: { litres: 95, start: 30 }
outputs:
  pump: { from: pit, litresPerMinute: 60 }
  backup: { from: pit, litresPerMinute: 40 }
upsets:
  - { into: pit, litresPerMinute: 3 }
breaks:
  storm: { into: pit, litresPerMinute: 70 }
sensors:
  depth: { levelIn: pit, full: 60 }
  float: { levelIn: pit, full: 60, above: 42 }
