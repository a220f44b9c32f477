name: CI

on:
    push:
        branches: [main]
    pull_request:

permissions:
    contents: read

jobs:
    check:
        runs-on: ubuntu-latest
        # .ci/run installs Debian's packages, as root.
        container: node:20-bookworm
        timeout-minutes: 40
        steps:
            - uses: actions/checkout@v4
            - uses: mamba-org/setup-micromamba@v2
              with:
                  init-shell: none
            - run: bash .ci/run
