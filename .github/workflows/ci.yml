name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    runs-on: ubuntu-24.04
    # Pinned, since a new Clippy brings new warnings. .ci/run needs root to install the other tools.
    container: rust:1.95
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: .ci/run

  oldest-rust:
    runs-on: ubuntu-24.04
    container: rust:1.91
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: cargo check --locked --workspace

  # The very tarball that a release publishes is then tried on each kind of machine.
  tarball:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: pip install cargo-zigbuild ziglang && rustup component add llvm-tools
      - run: npm --prefix js ci && npm --prefix js run build
      - run: rustup target add $(node -p 'require("./js/dist/platforms").PLATFORMS.map((one) => one.target).join(" ")')
      - run: npm --prefix js run pack -- --all --out target/npm
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: target/npm, if-no-files-found: error }

  installed:
    needs: tarball
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, node: 18 }
          - { runner: ubuntu-24.04-arm, node: 22 }
          - { runner: macos-15, node: 22 }
          - { runner: macos-15-intel, node: 22 }
          - { runner: windows-2025, node: 22 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-node@v4
        with: { node-version: "${{ matrix.node }}" }
      - uses: actions/download-artifact@v4
        with: { name: tarball, path: tests/data/platforms }
      - run: npm install --save-dev jest@29 ./treecheck-*.tgz && node run.js .
        working-directory: tests/data/platforms

  command:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, windows-2025]
    runs-on: ${{ matrix.runner }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      # Many tests start sh or send signals, so Windows has the list that Wine does.
      - run: cargo test --locked --test cli -- $([ "$RUNNER_OS" != Windows ] || cat tests/data/wine/tests.txt)
