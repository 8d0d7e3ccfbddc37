# This workflow has not run on GitHub. A test checks it against GitHub's schema.
name: CI

on:
  pull_request:
  push:
    branches: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          # The upgrade tests build earlier releases from the history.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      # Without a command, this only installs the Pulumi CLI.
      - uses: pulumi/actions@v7
        with:
          pulumi-version: 3.248.0
      - run: bash .ci/run
