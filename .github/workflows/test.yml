# This workflow has not been run yet: see "Other systems" in docs/development.md.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci --ignore-scripts
      - id: build
        run: npm run build
      - run: npm run test:unit
      - name: API suite in desktop VS Code
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} node test/api/run.mjs --desktop
