name: Wheels and binaries

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build the binary
        run: cargo install --locked --path crates/primeroll-cli --root dist --target-dir target/binary
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path crates/primeroll-python/Cargo.toml --out wheels
          manylinux: auto
      - name: Count with both
        run: |
          test "$(dist/bin/primeroll count 1e9)" = 50847534
          pip install wheels/*.whl
          python -c "import primeroll; assert len(primeroll.primes(10**6)) == 78498"
      - uses: actions/upload-artifact@v4
        with:
          name: primeroll-${{ matrix.os }}
          path: |
            dist/bin/*
            wheels/*.whl
