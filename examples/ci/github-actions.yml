# Copy to .github/workflows/scsicfg.yml. docs/ci.md says what the repository needs.
name: scsicfg

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read
  actions: read

env:
  GH_TOKEN: ${{ github.token }}

jobs:
  # Needs no login to any host: it plans against the snapshots of the last drift job.
  plan:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v4
      - run: npm ci && echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"
      - run: scsicfg validate
      - name: Fetch the latest snapshots
        run: |
          run=$(gh api "repos/$GITHUB_REPOSITORY/actions/artifacts?name=snapshots" \
            --jq '[.artifacts[].workflow_run | select(.head_branch == "main" and .head_repository_id == .repository_id)][0].id')
          gh run download "$run" --name snapshots --dir snapshots
      - run: scsicfg plan --target snapshot:snapshots --out plan.json --report markdown=plan.md
      - uses: actions/upload-artifact@v4
        with: { name: plan, path: plan.json }
      - if: always() && hashFiles('plan.md') != ''
        run: gh pr comment ${{ github.event.number }} --body-file plan.md

  # Runs the plan that was reviewed, or nothing if a host has changed under it.
  apply:
    if: github.event_name == 'push'
    runs-on: [self-hosted, storage]
    environment: storage
    concurrency: storage
    permissions:
      contents: read
      actions: read
      pull-requests: read
    steps:
      - uses: actions/checkout@v4
      - run: npm ci && echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"
      - name: Fetch the plan of the merged pull request
        run: |
          head=$(gh api "repos/$GITHUB_REPOSITORY/commits/$GITHUB_SHA/pulls" --jq '.[0].head.sha')
          run=$(gh run list --workflow scsicfg --event pull_request --commit "$head" --status success --json databaseId --jq '.[0].databaseId')
          gh run download "$run" --name plan
      - run: scsicfg apply --plan plan.json --batch 25% --rollback --journal journal.jsonl
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: journal, path: journal.jsonl }

  # Nightly, and after each apply, so that the next pull request sees the hosts as they are.
  drift:
    needs: apply
    if: ${{ !cancelled() && github.event_name != 'pull_request' }}
    runs-on: [self-hosted, storage]
    steps:
      - uses: actions/checkout@v4
      - run: npm ci && echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"
      - run: scsicfg snapshot --out snapshots/
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: snapshots, path: snapshots }
      - if: always()
        run: scsicfg drift --target snapshot:snapshots --report html=drift.html --report markdown="$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with: { name: drift, path: drift.html }
