name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    # Pinned, since a new Clippy brings new warnings. .ci/run needs root to install the other tools.
    container: rust:1.95
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: .ci/run
