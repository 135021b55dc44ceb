# Copy to .gitlab-ci.yml. docs/ci.md says what the repository needs.
stages: [plan, apply, record, drift]

default:
  image: node:22
  before_script:
    - npm ci
    - export PATH="$PWD/node_modules/.bin:$PATH"
    - export API="$CI_API_V4_URL/projects/$CI_PROJECT_ID"
    # READ_API_TOKEN is a CI variable: a project access token with the read_api scope.
    - 'get() { curl --silent --show-error --fail --location --header "PRIVATE-TOKEN: $READ_API_TOKEN" "$API/$1"; }'

# Needs no login to any host: it plans against the snapshots of the last record job.
plan:
  stage: plan
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - scsicfg validate
    - get "jobs/artifacts/$CI_DEFAULT_BRANCH/raw/snapshots.tgz?job=record" | tar xzf -
    - scsicfg plan --target snapshot:snapshots --out plan.json --report markdown=plan.md
  artifacts:
    when: always
    expose_as: storage plan
    paths: [plan.md, plan.json]

# Runs the plan that was reviewed, or nothing if a host has changed under it.
apply:
  stage: apply
  tags: [storage]
  resource_group: storage
  environment: storage
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - pick() { node -p "JSON.parse(fs.readFileSync(0, 'utf8'))$1"; }
    - request=$(get "repository/commits/$CI_COMMIT_SHA/merge_requests" | pick '[0].iid')
    - pipeline=$(get "merge_requests/$request" | pick '.head_pipeline.id')
    - job=$(get "pipelines/$pipeline/jobs" | pick '.find((job) => job.name === "plan").id')
    - get "jobs/$job/artifacts/plan.json" > plan.json
    - scsicfg apply --plan plan.json --batch 25% --rollback --journal journal.jsonl
  artifacts:
    when: always
    paths: [journal.jsonl]

# On a nightly schedule, and after each apply, so that the next merge request sees the hosts as they are.
record:
  stage: record
  tags: [storage]
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - scsicfg snapshot --out snapshots/
    - tar czf snapshots.tgz snapshots
  artifacts:
    paths: [snapshots, snapshots.tgz]

drift:
  stage: drift
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - scsicfg drift --target snapshot:snapshots --report html=drift.html --report junit=drift.xml
  # GitLab serves only the artifacts of pipelines that passed, so drift is a warning and not a failure.
  allow_failure:
    exit_codes: [2]
  artifacts:
    when: always
    paths: [drift.html]
    reports:
      junit: drift.xml
