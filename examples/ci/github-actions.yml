# Copy to .github/workflows/scsicfg.yml, under that very name. docs/ci.md says what the repository needs.
name: scsicfg

on:
  pull_request:
    branches: [main]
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
  HELPERS: |
    stop() { echo "::error::$1" >&2; exit 1; }
    # The version is pinned, since the next one has no merge_commit_sha.
    api() { gh api --header "X-GitHub-Api-Version: 2022-11-28" "repos/$GITHUB_REPOSITORY/$1" "${@:2}"; }
    # GitHub promises no order. This takes lines that start with a time and an id, and keeps the latest.
    newest() { api "$@" --method GET --paginate -f per_page=100 | sort -k1,1 -k2,2n | tail -n 1; }
    # An answer can come late, so this repeats a command for a minute, until it prints something.
    patiently() {
      for pause in 5 10 15 30; do
        if answer=$("$@") && [ -n "$answer" ]; then echo "$answer"; return; fi
        sleep "$pause"
      done
      "$@"
    }
    download() { api "actions/artifacts/$1/zip" > "$RUNNER_TEMP/artifact.zip"; }
    # The key is never on the runner's disk, and its agent ends with the step.
    load_key() {
      [ -n "$SSH_KEY" ] || stop "The job's environment has no secret SSH_KEY."
      agent=$(env -u SSH_KEY ssh-agent -s) || stop "Cannot start ssh-agent."
      eval "$agent" > /dev/null
      trap 'ssh-agent -k > /dev/null' EXIT
      printf '%s\n' "$SSH_KEY" | ssh-add -q - || stop "SSH_KEY is not a private key without a passphrase."
      unset SSH_KEY
    }

# Naming the shell turns on pipefail.
defaults:
  run:
    shell: bash

jobs:
  # Gets no key: it plans against the snapshots of the last drift job.
  plan:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    # One at a time, so that a slow run cannot write its comment over that of a later push.
    concurrency: plan-${{ github.event.number }}
    permissions:
      contents: read
      actions: read
      pull-requests: write
    steps:
      - &checkout
        uses: actions/checkout@v7
        with: { persist-credentials: false }
      # A committed file must not pass for this run's plan.
      - run: rm -f plan.json plan.md
      - &set-up-node
        uses: actions/setup-node@v7
        with: { node-version: 24, package-manager-cache: false }
      - &install
        name: Install scsicfg
        run: |
          eval "$HELPERS"
          for tool in gh unzip; do command -v "$tool" > /dev/null || stop "The runner needs $tool."; done
          npm ci --ignore-scripts
          echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"
      - run: scsicfg validate
      # From a red run too: one host that is down makes it red.
      - &fetch-snapshots
        name: Fetch the latest snapshots, if there are any
        run: |
          eval "$HELPERS"
          rm -rf last
          latest=$(newest actions/artifacts -f name=snapshots --jq '.artifacts[] | select(.expired | not)
            | select(.workflow_run | .head_branch == "main" and .head_repository_id == .repository_id)
            | "\(.created_at // 0) \(.id)"') || stop "Cannot list the snapshots."
          [ -n "$latest" ] || exit 0
          { download "${latest#* }" && unzip -qj "$RUNNER_TEMP/artifact.zip" -d last; } || stop "Cannot download the snapshots."
      - name: Plan for the hosts that answered
        run: |
          eval "$HELPERS"
          [ -d last ] || stop "There are no snapshots. Run this workflow on main once."
          # However young its snapshot, a host that is down would stop the apply for all.
          for mark in last/*.down; do rm -f "${mark%.down}"; done
          scsicfg plan --target snapshot:last --max-age 36h --skip-unreadable --out plan.json --report markdown=plan.md
      - uses: actions/upload-artifact@v7
        with: { name: plan, path: plan.json, overwrite: true }
      - name: Show the plan, or that there is none, in one comment
        if: always()
        env:
          NUMBER: ${{ github.event.number }}
          COMMIT: ${{ github.event.pull_request.head.sha }}
        run: |
          eval "$HELPERS"
          # These lines must fit in the 536 characters that the longest plan leaves.
          printf '<!-- scsicfg plan -->\nFor commit %s.\n\n' "$COMMIT" > comment.md
          [ -f plan.json ] || printf '**Planning failed, so there is no plan to apply.** See the log of the run.\n\n' >> comment.md
          [ ! -f plan.md ] || cat plan.md >> comment.md

          ids=$(api "issues/$NUMBER/comments" --paginate \
            --jq '.[] | select(.user.login == "github-actions[bot]" and (.body | startswith("<!-- scsicfg plan -->"))) | .id') ||
            stop "Cannot list the comments."
          if [ -n "$ids" ]; then
            api "issues/comments/${ids%%$'\n'*}" --method PATCH -F body=@comment.md
          else
            api "issues/$NUMBER/comments" -F body=@comment.md
          fi > /dev/null || stop "Cannot write the comment."

  # Runs the plan that was reviewed, or nothing if a host has changed under it.
  apply:
    if: github.event_name == 'push'
    runs-on: [self-hosted, storage]
    # Holds the secret SSH_KEY, and must admit only the branch main.
    environment: storage
    # Without `queue: max`, a new apply cancels the one that is waiting.
    concurrency:
      group: storage
      queue: max
    permissions:
      contents: read
      actions: read
      pull-requests: read
    steps:
      - *checkout
      - *set-up-node
      - *install
      - name: Fetch the plan of the merged pull request
        run: |
          eval "$HELPERS"
          refuse() { stop "$1 Nothing was applied."; }
          # GitHub takes an empty filter as no filter, and would find another pull request's run.
          need() { case $1 in "" | null) refuse "$2" ;; esac; }

          # Once a later merge has set the values back, an old plan would fit the hosts again.
          if [ "$GITHUB_RUN_ATTEMPT" != 1 ]; then
            tip=$(api git/ref/heads/main --jq .object.sha) || refuse "Cannot look up the branch main."
            [ "$tip" = "$GITHUB_SHA" ] || refuse "Only the latest commit's apply can be repeated, and main has moved on."
          fi

          # The list also has requests that only contain the commit. merge_commit_sha covers squash and rebase too.
          request=$(patiently api "commits/$GITHUB_SHA/pulls" --paginate \
            --jq ".[] | select(.merged_at and .base.ref == \"main\" and .merge_commit_sha == \"$GITHUB_SHA\")"' | "\(.head.sha):\(.head.ref)"') ||
            refuse "Cannot list the pull requests of $GITHUB_SHA."
          IFS=: read -r head branch <<< "$request"
          need "$request" "No pull request was merged into main as $GITHUB_SHA."
          need "$head" "The pull request has no head commit."
          need "$branch" "The pull request has no branch."

          # The run whose latest attempt began last wrote the comment. An older green run must not stand in for it.
          latest=$(newest actions/workflows/scsicfg.yml/runs -f event=pull_request -f head_sha="$head" -f branch="$branch" \
            --jq '.workflow_runs[] | "\(.run_started_at) \(.id) \(.conclusion // "unfinished")"') ||
            refuse "Cannot list the runs of $head."
          read -r started run conclusion <<< "$latest"
          need "$run" "The pull request has no run for $head."
          [[ $started =~ ^[0-9TZ:-]+$ ]] || refuse "Run $run does not say when it began."
          [ "$conclusion" = success ] || refuse "The pull request's latest run, $run, is not green ($conclusion)."

          # A re-run can leave the plans of earlier attempts, under the same name.
          plan=$(patiently newest "actions/runs/$run/artifacts" -f name=plan \
            --jq ".artifacts[] | select(.created_at >= \"$started\" and (.expired | not))"' | "\(.created_at) \(.id)"') ||
            refuse "Cannot list the plans of run $run."
          need "$plan" "The latest attempt of run $run has no plan, or it has expired."
          # Only this one file is taken, since the pull request decided what the artifact holds.
          { download "${plan#* }" && unzip -p "$RUNNER_TEMP/artifact.zip" plan.json > ./plan.json; } ||
            refuse "Cannot download the plan of run $run."
      - name: Apply it
        env:
          SSH_KEY: ${{ secrets.SSH_KEY }}
        run: |
          eval "$HELPERS"
          load_key
          scsicfg apply --plan plan.json --made-from scsicfg.yaml --batch 25% --rollback --lock-timeout 600 --journal journal.jsonl
      # GitHub deletes artifacts after 90 days. To revert or audit later than that, copy the journal elsewhere here.
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: journal-${{ github.run_attempt }}
          path: journal.jsonl

  # Nightly, and after each apply, so that the next pull request sees the hosts as they are.
  drift:
    needs: apply
    if: ${{ !cancelled() && github.event_name != 'pull_request' }}
    runs-on: [self-hosted, storage]
    # As `storage`, but its key needs only to read, and no reviewer holds up the nightly run.
    environment: storage-read
    steps:
      - *checkout
      - *set-up-node
      - *install
      - *fetch-snapshots
      # A step that fails makes the job red, and the rest still run.
      - name: Take snapshots, and keep the last one of a host that is down
        if: ${{ !cancelled() }}
        env:
          SSH_KEY: ${{ secrets.SSH_KEY }}
        run: |
          eval "$HELPERS"
          rm -rf snapshots && mkdir -p snapshots last
          load_key
          status=0
          scsicfg snapshot --out snapshots/ || status=$?
          [ -n "$(ls snapshots)" ] || stop "No host was read, so the earlier snapshots stay the latest."
          for old in last/*.snapshot; do
            new=snapshots/${old#last/}
            if [ -f "$old" ] && [ ! -f "$new" ]; then cp "$old" "$new"; touch "$new.down"; fi
          done
          exit "$status"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with: { name: snapshots, path: snapshots, overwrite: true }
      - if: ${{ !cancelled() }}
        run: |
          scsicfg drift --target snapshot:snapshots --since snapshot:last --max-age 2h \
            --fail-on lun-unreachable,path-unhealthy,expired \
            --report html=drift.html --report markdown="$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with: { name: drift, path: drift.html, overwrite: true }
