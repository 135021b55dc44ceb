# Copy to .gitlab-ci.yml. docs/ci.md says what the repository needs.
stages: [plan, apply, record, drift]

# A new commit cancels only an outdated plan job. By default it would also cancel an apply that is waiting.
workflow:
  auto_cancel:
    on_new_commit: interruptible

default:
  # A runner with the shell executor has no image, and needs Node.js installed.
  image: node:24
  before_script:
    # READ_API_TOKEN is a CI variable: a project access token with the Reporter role and, to comment, the api scope.
    - &helpers |
      export API="$CI_API_V4_URL/projects/$CI_PROJECT_ID"
      stop() { echo "error: $1" >&2; exit 1; }
      for tool in node npm curl; do command -v "$tool" > /dev/null || stop "The runner needs $tool."; done
      call() {
        curl --silent --show-error --fail --location --header "PRIVATE-TOKEN: $READ_API_TOKEN" "$@" ||
          stop "The request for $1 failed."
      }
      # pick URL JAVASCRIPT MESSAGE prints a value of the reply, `json`, or stops with the message if there is none.
      pick() {
        reply=$(call "$1") || exit 1
        value=$(printf %s "$reply" | node -p "const json = JSON.parse(fs.readFileSync(0, 'utf8')); String($2)") ||
          stop "Cannot read the reply of $1."
        case $value in "" | null | undefined) stop "$3" ;; esac
        echo "$value"
      }
      # An answer can come late, so this repeats a command for a minute, until it succeeds.
      patiently() {
        for pause in 5 10 15 30; do
          if answer=$("$@" 2> /dev/null); then echo "$answer"; return; fi
          sleep "$pause"
        done
        "$@"
      }
      # SSH_KEY is a protected variable of the type File, for the job's environment. The agent ends with the job.
      load_key() {
        [ -f "${SSH_KEY-}" ] || stop "The job's environment has no variable SSH_KEY of the type File."
        agent=$(ssh-agent -s) || stop "Cannot start ssh-agent."
        eval "$agent" > /dev/null
        trap 'ssh-agent -k > /dev/null' EXIT
        { cat "$SSH_KEY"; echo; } | ssh-add -q - || stop "SSH_KEY is not a private key without a passphrase."
      }
      # Unpacks the latest snapshots into last/, if there are any. One host that is down makes their job red,
      # so this goes by job id: the look-up by branch sees only green pipelines. GitLab lists the highest id first.
      fetch_snapshots() (
        rm -rf last
        page=0 job=more
        while [ "$job" = more ]; do
          page=$((page + 1))
          job=$(pick "$API/jobs?per_page=100&page=$page" "
            json.find((job) => job.name === 'record' && job.ref === process.env.CI_DEFAULT_BRANCH && !job.tag && job.artifacts_file)?.id ??
              (json.length < 100 ? 'none' : 'more')" "Cannot list the snapshots.") || exit 1
        done
        [ "$job" != none ] || exit 0
        mkdir last
        call "$API/jobs/$job/artifacts/snapshots.tgz" | tar xzf - -C last --strip-components=1 snapshots
      )
    - &install |
      npm ci --ignore-scripts
      export PATH="$PWD/node_modules/.bin:$PATH"

# Gets no key: it plans against the snapshots of the last record job.
plan:
  stage: plan
  interruptible: true
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  before_script:
    - *helpers
    # Writes standard input to this account's one comment, which may be on any page.
    - |
      comment() {
        { printf '<!-- scsicfg plan -->\nFor commit %s.\n\n' "$CI_COMMIT_SHA"; cat; } > comment.md
        me=$(pick "$CI_API_V4_URL/user" json.id "The token has no account.")
        notes="$API/merge_requests/$CI_MERGE_REQUEST_IID/notes" page=0 note=more
        while [ "$note" = more ]; do
          page=$((page + 1))
          note=$(pick "$notes?sort=asc&per_page=100&page=$page" "
            json.find((note) => note.author?.id === $me && note.body.startsWith('<!-- scsicfg plan -->'))?.id ??
              (json.length < 100 ? 'none' : 'more')" "Cannot list the comments.")
        done
        if [ "$note" = none ]; then
          call "$notes" --data-urlencode body@comment.md
        else
          call "$notes/$note" --request PUT --data-urlencode body@comment.md
        fi > /dev/null
      }
    # First of all, so that no failure leaves the last push's plan standing.
    - echo "**There is no plan to apply.** Planning failed or is still running. See the pipeline." | comment
    - *install
  script:
    - scsicfg validate
    - fetch_snapshots
    - test -d last || stop "There are no snapshots. Run a pipeline on $CI_DEFAULT_BRANCH once."
    # However young its snapshot, a host that is down would stop the apply for all.
    - for mark in last/*.down; do rm -f "${mark%.down}"; done
    - scsicfg plan --target snapshot:last --max-age 36h --skip-unreadable --out plan.json --report markdown=plan.md
    - comment < plan.md
  artifacts:
    when: always
    expose_as: storage plan
    paths: [plan.md, plan.json]

# Runs the plan that was reviewed, or nothing if a host has changed under it.
apply:
  stage: apply
  # A protected runner. A tag alone does not keep merge requests off it.
  tags: [storage]
  # One at a time. For merge order, set the group's process_mode to oldest_first, as docs/ci.md shows.
  resource_group: storage
  interruptible: false
  # With `prepare` this is no deployment job, so "Prevent outdated deployment jobs" cannot drop it.
  environment: { name: storage, action: prepare }
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    # Once a later merge has set the values back, an old plan would fit the hosts again.
    - |
      tries=$(pick "$API/pipelines/$CI_PIPELINE_ID/jobs?include_retried=true&per_page=100" "
        json.filter((job) => job.name === 'apply').length" "Cannot count this job's tries.")
      if [ "$tries" != 1 ]; then
        tip=$(pick "$API/repository/branches/$CI_DEFAULT_BRANCH" json.commit?.id "Cannot look up the branch $CI_DEFAULT_BRANCH.")
        test "$tip" = "$CI_COMMIT_SHA" || stop "Only the latest commit's apply can be repeated, and $CI_DEFAULT_BRANCH has moved on."
      fi
    # The list also has requests that only contain the commit. A fast-forward has no merge commit.
    - |
      request=$(patiently pick "$API/repository/commits/$CI_COMMIT_SHA/merge_requests?per_page=100" "
        json.find((request) => request.state === 'merged' && request.target_branch === process.env.CI_DEFAULT_BRANCH &&
          (request.merge_commit_sha || request.squash_commit_sha || request.sha) === process.env.CI_COMMIT_SHA)?.iid" \
        "No merge request was merged into $CI_DEFAULT_BRANCH as $CI_COMMIT_SHA.")
    - pipeline=$(pick "$API/merge_requests/$request" 'json.head_pipeline?.id' "The merge request has no pipeline.")
    - status=$(pick "$API/merge_requests/$request" 'json.head_pipeline?.status' "Pipeline $pipeline has no status.")
    - test "$status" = success || stop "The merge request's latest pipeline, $pipeline, is not green ($status)."
    # Of a job that was retried, the latest try wrote the comment.
    - |
      job=$(pick "$API/pipelines/$pipeline/jobs?per_page=100" "
        json.filter((job) => job.name === 'plan').sort((a, b) => b.id - a.id)[0]?.id" "Pipeline $pipeline has no plan job.")
    - call "$API/jobs/$job/artifacts/plan.json" > plan.json
    - load_key
    - scsicfg apply --plan plan.json --made-from scsicfg.yaml --batch 25% --rollback --lock-timeout 600 --journal journal.jsonl
  artifacts:
    when: always
    # By default GitLab deletes it after 30 days, and revert and history need it.
    expire_in: never
    paths: [journal.jsonl]

# On a nightly schedule, and after each apply, so that the next merge request sees the hosts as they are.
record:
  stage: record
  tags: [storage]
  # Its key needs only to read.
  environment: { name: storage-read, action: prepare }
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      when: always
  script:
    - status=0
    - fetch_snapshots || status=$?
    - rm -rf snapshots snapshots.tgz && mkdir -p snapshots last
    - load_key
    - scsicfg snapshot --out snapshots/ || status=$?
    - test -n "$(ls snapshots)" || stop "No host was read, so the earlier snapshots stay the latest."
    # A host that is down keeps its last snapshot.
    - |
      for old in last/*.snapshot; do
        new=snapshots/${old#last/}
        if [ -f "$old" ] && [ ! -f "$new" ]; then cp "$old" "$new"; touch "$new.down"; fi
      done
    - tar czf snapshots.tgz snapshots last
    - exit "$status"
  artifacts:
    when: always
    paths: [snapshots.tgz]

# After every record job, red or green, so that no change by hand falls between two reports.
drift:
  stage: drift
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      when: always
  script:
    - mkdir -p snapshots last
    - test ! -f snapshots.tgz || tar xzf snapshots.tgz
    - |
      scsicfg drift --target snapshot:snapshots --since snapshot:last --max-age 2h \
        --fail-on lun-unreachable,path-unhealthy,expired \
        --report html=drift.html --report junit=drift.xml
  artifacts:
    when: always
    paths: [drift.html]
    reports:
      junit: drift.xml
