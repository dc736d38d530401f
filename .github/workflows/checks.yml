name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: .cache/models
          key: models-${{ hashFiles('src/models/catalogue.ts', 'src/models/convert/**') }}
      - run: scripts/check
      - run: scripts/test
        env:
          BRAIN_TEST_RELEASE: "1"
