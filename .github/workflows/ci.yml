# All checks are in .ci/run, so that they are the same here and on a developer's machine.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian has Chromium as a plain package, and this is the oldest Rust that is supported.
    container: rust:1.89-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - name: Keep the builds of GMP and MPFR
        uses: actions/cache@v4
        with:
          path: ~/.cache/gmp-mpfr-sys
          key: gmp-mpfr-${{ runner.arch }}-${{ hashFiles('Cargo.lock') }}
          restore-keys: gmp-mpfr-${{ runner.arch }}-
      - run: .ci/run
