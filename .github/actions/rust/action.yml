name: Rust
description: >-
  Installs the workspace's rust-version. That is the oldest supported Rust, and keeps a new clippy
  lint from failing an old commit.

runs:
  using: composite
  steps:
    - shell: bash
      run: |
        version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
        rustup toolchain install "$version" --no-self-update --profile minimal --component rustfmt,clippy
        rustup default "$version"
