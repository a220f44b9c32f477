name: A run on a real board
description: weensy has run only on simulators and emulators, so this is the report that we need most. Tell us even if all went well.
title: "Run on a board: "
body:
    - type: input
      id: board
      attributes:
          label: The board
          description: What is printed on it, where you bought it, and the name that you gave to --board.
      validations:
          required: true
    - type: input
      id: computer
      attributes:
          label: Your computer
          description: Its system, and what `node --version` and `npx weensy --version` print.
      validations:
          required: true
    - type: textarea
      id: wiring
      attributes:
          label: The parts and their wiring
          description: Paste what `npx weensy build --board NAME --wiring` prints.
          render: text
    - type: checkboxes
      id: worked
      attributes:
          label: What worked
          options:
              - label: weensy flash put the firmware on the board
              - label: weensy check found every sensor and clicked every relay
              - label: The readings agree with another thermometer or meter
              - label: It joined Wi-Fi, and reached my phone or my broker
              - label: Every output was off after I cut the power and brought it back
              - label: It has run for more than a day
    - type: textarea
      id: story
      attributes:
          label: What happened
          description: Say what surprised you, and paste what `npx weensy monitor` printed then. Leave out .env.local, which holds your passwords and your ntfy topic.
      validations:
          required: true
