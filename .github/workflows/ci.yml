name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The script installs Debian's Sage. Without --init, nothing would reap the workers that the tests kill.
    container:
      image: debian:12
      options: --init
    timeout-minutes: 60
    steps:
      # The test of a git address needs a real clone, which the checkout makes only if it finds git.
      - name: Install git
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git config --global --add safe.directory "$GITHUB_WORKSPACE/.git"
      - uses: actions/checkout@v7
      # This only puts micromamba on the PATH. The script makes the environment.
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: .ci/run
