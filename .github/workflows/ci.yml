name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # Every check, on x86-64 Linux.
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: .ci/run

  # The libraries and the command, on the other systems.
  test:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04-arm, macos-26, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: cargo test --locked --no-fail-fast

  # One wheel for each system serves every CPython from 3.10 on.
  wheel:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-26, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      # On Linux this builds in a container with glibc 2.28, so that older systems can install it.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: "2_28"
          rust-toolchain: stable
      # In a virtual environment the command lies beside the interpreter, where the tests look.
      - name: Test the wheel
        run: |
          python -m venv .venv
          if [ "$RUNNER_OS" = Windows ]; then programs=.venv/Scripts; else programs=.venv/bin; fi
          "$programs/python" -m pip install --requirement crates/python/requirements.txt dist/*.whl
          "$programs/python" -m pytest
        env:
          PYTHONUTF8: "1"
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.runner }}
          path: dist/*.whl
          if-no-files-found: error
