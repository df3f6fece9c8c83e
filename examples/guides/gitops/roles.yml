name: Kibana roles

on:
  pull_request:
  merge_group:
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * *"

permissions:
  contents: read

# Two applies must never overlap, and one that is run again must not cancel a newer one that waits.
concurrency:
  group: kibana-roles-${{ github.event_name }}-${{ github.ref }}
  queue: max

defaults:
  run:
    # Naming the shell turns pipefail on.
    shell: bash

env:
  TF_IN_AUTOMATION: "true"
  TF_INPUT: "false"
  PROVIDER_MIRROR: ${{ vars.PROVIDER_MIRROR }}

jobs:
  review:
    if: github.event_name == 'pull_request' || github.event_name == 'merge_group'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: &environments
        environment: [staging, production]
    permissions:
      contents: read
      pull-requests: write
    env: &read
      TF_WORKSPACE: ${{ matrix.environment }}
      KIBANA_ENDPOINT: ${{ vars[format('KIBANA_ENDPOINT_{0}', matrix.environment)] }}
      KIBANA_API_KEY: ${{ secrets[format('KIBANA_READ_KEY_{0}', matrix.environment)] }}
    steps:
      - &checkout
        uses: actions/checkout@v7
        with:
          persist-credentials: false
      - &terraform
        uses: hashicorp/setup-terraform@v4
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
      - &options
        name: Say what every review looks for
        run: |
          cat >"$RUNNER_TEMP/bin/review" <<'EOF'
          #!/bin/bash
          exec terraform-provider-kibana review -environment "$TF_WORKSPACE" \
            -protected "$GITHUB_WORKSPACE/protected.yaml" -tenants 'orders-*=tenant_id' \
            "$@" "$RUNNER_TEMP/plan.json"
          EOF
          chmod +x "$RUNNER_TEMP/bin/review"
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
          review -format json >review.json
          review -format markdown >review.md
          printf '\nA merge approves [the whole review](%s), which is in the log of the step "Review who gains access".\n' \
            "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID" >>review.md
          cat review.md >>"$GITHUB_STEP_SUMMARY"
          # A comment may be cut, and the log is not. No name in it may pass for a command to the runner.
          token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
          echo "::stop-commands::$token"
          review -format text
          echo "::$token::"
      - name: Comment on the pull request
        if: github.event_name == 'pull_request'
        env:
          GH_TOKEN: ${{ github.token }}
          PULL_REQUEST: ${{ github.event.pull_request.html_url }}
        run: gh pr comment "$PULL_REQUEST" --body-file "$RUNNER_TEMP/review.md"
      # It is saved after the comment, so an approval that comes after it came after the comment too.
      - uses: actions/upload-artifact@v7
        if: github.event_name == 'pull_request'
        with:
          name: review-${{ matrix.environment }}-${{ github.event.number }}
          path: ${{ runner.temp }}/review.json
          overwrite: true
      - name: Fail on a critical gain
        run: |
          shopt -s nullglob
          for file in accepted/"$TF_WORKSPACE"/*.json; do set -- "$@" -approved "$file"; done
          review -fail-on critical "$@" >/dev/null

  apply:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    strategy:
      # Production waits for staging, and is not applied if that fails.
      max-parallel: 1
      matrix: *environments
    environment: ${{ matrix.environment }}
    permissions:
      actions: read
      contents: read
      pull-requests: read
    env:
      TF_WORKSPACE: ${{ matrix.environment }}
      KIBANA_ENDPOINT: ${{ vars[format('KIBANA_ENDPOINT_{0}', matrix.environment)] }}
      KIBANA_API_KEY: ${{ secrets.KIBANA_WRITE_KEY }}
    steps:
      - *checkout
      - *terraform
      - *install
      - *options
      - *check
      - *plan
      - name: Fetch the reviews that were approved
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          # A job that is run again would otherwise give back what later commits removed.
          if [ "$(gh api "repos/$GITHUB_REPOSITORY/commits/main" --jq .sha)" != "$GITHUB_SHA" ]; then
            echo "This is no longer the latest commit of main."
            exit 1
          fi
          # One push can bring several pull requests, and an earlier run can have failed.
          applied=$(gh run list --workflow "$GITHUB_WORKFLOW" --event push --branch main --status success \
            --json headSha --jq '.[0].headSha // empty')
          commits=$GITHUB_SHA
          if [ -n "$applied" ]; then
            commits=$(gh api --paginate "repos/$GITHUB_REPOSITORY/compare/$applied...$GITHUB_SHA" --jq '.commits[].sha')
          fi
          for commit in $commits; do
            gh api "repos/$GITHUB_REPOSITORY/commits/$commit/pulls" \
              --jq '.[] | select(.merged_at and .base.ref == "main") | .number'
          done | sort -u | while read -r number; do
            # Only the last review before the first approval counts, and only one of the commit that was approved.
            name=review-$TF_WORKSPACE-$number
            approvals=$(gh api --paginate "repos/$GITHUB_REPOSITORY/pulls/$number/reviews" \
              --jq '.[] | select(.state == "APPROVED") | "\(.submitted_at) \(.commit_id)"' | sort)
            read -r approved commit <<<"$approvals"
            artifact=$(gh api --paginate "repos/$GITHUB_REPOSITORY/actions/artifacts?name=$name" \
              --jq '.artifacts[] | select(.expired | not) | "\(.created_at) \(.workflow_run.head_sha) \(.id)"' | sort |
              awk -v approved="$approved" -v commit="$commit" '$1 < approved && $2 == commit "" { id = $3 } END { print id }')
            if [ -z "$artifact" ]; then
              echo "Pull request $number has no review from before its approval, or that has expired."
              continue
            fi
            # By its id, since each attempt of one run has an artifact of this name.
            gh api "repos/$GITHUB_REPOSITORY/actions/artifacts/$artifact/zip" >"$RUNNER_TEMP/review.zip"
            unzip -p "$RUNNER_TEMP/review.zip" review.json >"$RUNNER_TEMP/approved-$number.json"
          done
      - name: Stop at a gain that nobody reviewed
        run: |
          cd "$RUNNER_TEMP"
          shopt -s nullglob
          for file in approved-*.json; do set -- "$@" -approved "$file"; done
          review -format markdown -fail-on gain "$@" >>"$GITHUB_STEP_SUMMARY"
      - name: Apply that plan
        run: terraform apply -lock-timeout=10m "$RUNNER_TEMP/plan"

  drift:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: *environments
    permissions:
      contents: read
      issues: write
    env: *read
    steps:
      - *checkout
      - *terraform
      - *install
      - *options
      - *plan
      - name: Fail on access that is not in the code
        run: review -format markdown -unmanaged -fail-on gain >>"$GITHUB_STEP_SUMMARY"
      - name: Fail on any other drift
        run: terraform plan -lock-timeout=10m -detailed-exitcode
      # GitHub tells only one person of a scheduled run that fails.
      - name: Tell the team
        if: failure()
        env:
          GH_TOKEN: ${{ github.token }}
          DRIFT_ISSUE: ${{ vars.DRIFT_ISSUE }}
        run: |
          echo "The nightly check of $TF_WORKSPACE failed: $GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID" \
            >"$RUNNER_TEMP/failure.md"
          gh issue comment "$DRIFT_ISSUE" --repo "$GITHUB_REPOSITORY" --body-file "$RUNNER_TEMP/failure.md"
