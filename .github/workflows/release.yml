name: Wheels, binaries and libraries

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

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
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - name: Build and pack the binary
        run: .github/scripts/binary archives
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path crates/primeroll-python/Cargo.toml --out wheels
          manylinux: "2014"
      - name: Count with both
        run: |
          mkdir unpacked
          tar -xzf archives/*.tar.gz -C unpacked --strip-components 1
          test "$(unpacked/primeroll count 1e9)" = 50847534
          pip install wheels/*.whl
          python -c "import primeroll; assert len(primeroll.primes(10**6)) == 78498"
      - uses: actions/upload-artifact@v7
        with:
          name: primeroll-${{ matrix.os }}
          if-no-files-found: error
          path: |
            archives/*.tar.gz
            wheels/*.whl

  c-library:
    strategy:
      fail-fast: false
      matrix:
        # The library needs the glibc that it was built with, so Linux is an older release.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - name: Build, pack and test the C library
        run: .github/scripts/c-library archives
      - uses: actions/upload-artifact@v7
        with:
          name: libprimeroll-${{ matrix.os }}
          if-no-files-found: error
          path: archives/*.tar.gz

  sdist:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - name: Make the source distribution
        run: |
          pip install maturin
          .github/scripts/sdist sdist
      - name: Build it with its lock file, and count
        run: |
          MATURIN_PEP517_ARGS=--locked pip install sdist/*.tar.gz
          python -c "import primeroll; assert len(primeroll.primes(10**6)) == 78498"
      - uses: actions/upload-artifact@v7
        with:
          name: primeroll-sdist
          if-no-files-found: error
          path: sdist/*.tar.gz
