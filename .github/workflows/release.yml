name: Release

on:
  push:
    tags: ["v*"]

permissions: {}

# Dependencies run only in the jobs that cannot publish. If the last job fails, it can be run again alone.
jobs:
  pack:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - run: node scripts/release.mjs pack "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: release
          if-no-files-found: error

  test:
    needs: pack
    permissions:
      contents: read
    uses: ./.github/workflows/test.yml

  npm:
    needs: [pack, test]
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # Signs the provenance.
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: release
      - run: node scripts/release.mjs npm "$GITHUB_REF_NAME"
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}

  github:
    needs: npm
    runs-on: ubuntu-latest
    permissions:
      contents: write # Makes the release.
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: release
      - run: node scripts/release.mjs github "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
