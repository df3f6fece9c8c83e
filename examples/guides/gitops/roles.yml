name: Kibana roles

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * *"

permissions:
  contents: read

# Two applies must never overlap.
concurrency: kibana-roles-${{ github.event_name }}-${{ github.ref }}

defaults:
  run:
    # Naming the shell turns pipefail on.
    shell: bash

env:
  TF_IN_AUTOMATION: "true"
  TF_INPUT: "false"
  PROVIDER_MIRROR: ${{ vars.PROVIDER_MIRROR }}
  KIBANA_ENDPOINT: ${{ vars.KIBANA_ENDPOINT }}

jobs:
  review:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    env:
      KIBANA_API_KEY: ${{ secrets.KIBANA_READ_KEY }}
    steps:
      - &checkout
        uses: actions/checkout@v5
        with:
          persist-credentials: false
      - &terraform
        uses: hashicorp/setup-terraform@v3
        with:
          # The wrapper hides the exit code that reports drift.
          terraform_wrapper: false
      - &install
        name: Install the provider and its commands
        run: |
          cat >>~/.terraformrc <<EOF
          provider_installation {
            network_mirror {
              url     = "${PROVIDER_MIRROR%/}/"
              include = ["terraform.local/local/kibana"]
            }
            direct {
              exclude = ["terraform.local/local/kibana"]
            }
          }
          EOF
          terraform init -lockfile=readonly
          mkdir "$RUNNER_TEMP/bin"
          cp .terraform/providers/terraform.local/local/kibana/*/*/terraform-provider-kibana_v* \
            "$RUNNER_TEMP/bin/terraform-provider-kibana"
          echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
      - &check
        name: Find misspelled keys
        run: terraform-provider-kibana check -strict .
      - &plan
        name: Plan
        run: |
          terraform plan -lock-timeout=10m -out="$RUNNER_TEMP/plan"
          terraform show -json "$RUNNER_TEMP/plan" >"$RUNNER_TEMP/plan.json"
      - name: Review who gains access
        run: |
          cd "$RUNNER_TEMP"
          terraform-provider-kibana review -format json plan.json >review.json
          terraform-provider-kibana review -format markdown plan.json | tee review.md >>"$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        with:
          name: review
          path: ${{ runner.temp }}/review.json
          overwrite: true
      - name: Comment on the pull request
        env:
          GH_TOKEN: ${{ github.token }}
          PULL_REQUEST: ${{ github.event.pull_request.html_url }}
        run: gh pr comment "$PULL_REQUEST" --edit-last --create-if-none --body-file "$RUNNER_TEMP/review.md"

  apply:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    environment: kibana
    permissions:
      actions: read
      contents: read
      pull-requests: read
    env:
      KIBANA_API_KEY: ${{ secrets.KIBANA_WRITE_KEY }}
    steps:
      - *checkout
      - *terraform
      - *install
      - *check
      - *plan
      - name: Fetch the review of the merged commit
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          # A job that is run again would otherwise give back what later commits removed.
          if [ "$(gh api "repos/$GITHUB_REPOSITORY/commits/main" --jq .sha)" != "$GITHUB_SHA" ]; then
            echo "This is no longer the latest commit of main."
            exit 1
          fi
          head=$(gh api "repos/$GITHUB_REPOSITORY/commits/$GITHUB_SHA/pulls" \
            --jq "map(select(.merge_commit_sha == \"$GITHUB_SHA\"))[0].head.sha // empty")
          [ -n "$head" ] || exit 0
          run=$(gh run list --workflow "$GITHUB_WORKFLOW" --event pull_request --commit "$head" --status success \
            --json databaseId --jq '.[0].databaseId // empty')
          [ -n "$run" ] || exit 0
          gh run download "$run" --name review --dir "$RUNNER_TEMP/approved" || echo "Its review could not be fetched. It may have expired."
      - name: Stop at a gain that nobody reviewed
        run: |
          cd "$RUNNER_TEMP"
          [ ! -f approved/review.json ] || set -- -approved approved/review.json
          terraform-provider-kibana review -format markdown -fail-on gain "$@" plan.json >>"$GITHUB_STEP_SUMMARY"
      - name: Apply that plan
        run: terraform apply -lock-timeout=10m "$RUNNER_TEMP/plan"

  drift:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    env:
      KIBANA_API_KEY: ${{ secrets.KIBANA_READ_KEY }}
    steps:
      - *checkout
      - *terraform
      - *install
      - *plan
      - name: Fail on access that is not in the code
        run: terraform-provider-kibana review -format markdown -unmanaged -fail-on gain "$RUNNER_TEMP/plan.json" >>"$GITHUB_STEP_SUMMARY"
      - name: Fail on any other drift
        run: terraform plan -lock-timeout=10m -detailed-exitcode
