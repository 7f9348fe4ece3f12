name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm run test:smoke
      # The quick tests need a POSIX shell.
      - if: ${{ !cancelled() && runner.os != 'Windows' }}
        run: npm test

  # These need Debian 12's MinGW, Wine and browsers, and the right to mount, which Ubuntu's runners
  # give to root alone. A release does not wait for them.
  debian:
    if: github.ref_type != 'tag'
    strategy:
      fail-fast: false
      matrix:
        script: [lint, "test:long", "test:shells", "test:windows"]
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: node:20-bookworm
      # Without --init, a process that a test has killed stays as a zombie, and seems to be running.
      options: --init --cap-add SYS_ADMIN --security-opt apparmor=unconfined
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: npm install --global npm@11
      - run: npm ci
      # Wine and Firefox refuse the runner's home folder, which root does not own.
      - run: HOME=/root npm run "$SCRIPT"
        env:
          SCRIPT: ${{ matrix.script }}
