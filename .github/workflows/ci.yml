name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    name: .ci/run
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
      # .ci/run installs Debian's programs only as root. The runner has a browser and Python already.
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq --no-install-recommends mosquitto
      - run: .ci/run

  readme:
    name: The README's commands on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: dotnet run --project hil-harness/Fsw.Harness -- run table
      - run: dotnet test
