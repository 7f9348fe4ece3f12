name: Newest ReScript

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Each check is a job of its own, so that a known failure of one does not hide another's.
  check:
    name: ${{ matrix.check }} on rescript@${{ matrix.rescript }}
    strategy:
      fail-fast: false
      matrix:
        rescript: [latest, next]
        check: [smoke, mirror, assumptions]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      CHECK: ${{ matrix.check }}
      SMOKE_RESCRIPT: ${{ matrix.rescript }}
      UPSTREAM_RESCRIPT: ${{ matrix.rescript }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - if: matrix.check == 'smoke'
        run: npm run test:smoke
      - if: matrix.check != 'smoke'
        run: npm run test:long -- "upstream-$CHECK"
