# What needs Electron's binary or another system. `.ci/run` has the rest.
name: Release

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      LAUNCHSAFE_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      # Forge has signed the app already.
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install the tools, and allow the user namespaces that Chromium's sandbox and unshare need
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq rpm xvfb
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - run: npx install-electron
      - name: Test the app in Electron
        env:
          LAUNCHSAFE_REQUIRE_ELECTRON: '1'
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npx playwright test test/e2e/electron.spec.js
      - run: npm run installers
      - name: Check the other ways to install, and make the offline archive
        if: runner.os == 'Linux'
        run: npm run check-install && npm run archive && npm pack --pack-destination out/release
      - uses: actions/upload-artifact@v4
        with:
          name: launchsafe-${{ runner.os }}
          path: out/release/launchsafe-*
          if-no-files-found: error
