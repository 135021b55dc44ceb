name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with: { persist-credentials: false }
      # The oldest major version that is supported. The system tests fetch the newer ones.
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - uses: mamba-org/setup-micromamba@v3
        with: { init-shell: none }
      - run: .ci/run
