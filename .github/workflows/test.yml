name: Test

on:
  pull_request:
  push:
    branches: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  lint:
    name: Lint and docs
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - &checkout
        uses: actions/checkout@v7
        with:
          persist-credentials: false
      - &go
        uses: actions/setup-go@v7
        with:
          go-version: "1.26"
          check-latest: true
          cache-dependency-path: "**/go.sum"
      - run: make lint

  terraform:
    name: Terraform ${{ matrix.terraform }}
    runs-on: ubuntu-latest
    timeout-minutes: 50
    strategy:
      fail-fast: false
      matrix:
        include:
          - { terraform: 1.5.7, target: test }
          - { terraform: latest, target: test-race }
    steps:
      - *checkout
      - *go
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_version: ${{ matrix.terraform }}
          # The wrapper changes the output and exit codes that the tests read.
          terraform_wrapper: false
      - run: make ${{ matrix.target }}

  opentofu:
    name: OpenTofu
    runs-on: ubuntu-latest
    timeout-minutes: 50
    steps:
      - *checkout
      - *go
      - run: make test-tofu

  stack:
    name: Kibana ${{ matrix.stack }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        stack: [8.19.20, 9.5.1]
    steps:
      - *checkout
      - *go
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_wrapper: false
      - run: make testacc STACK_VERSION=${{ matrix.stack }}
