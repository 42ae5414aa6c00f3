# Reviews each change in the project's own pipeline; docs/ci.md explains it.
spec:
  inputs:
    stage:
      description: The job's stage. In .post it joins the pipelines that the project runs, and adds none.
      default: .post
    image:
      description: The image built from nitless's Dockerfile.
      default: $NITLESS_IMAGE
    gate:
      description: The least severity that fails the job. The variable NITLESS_FAIL_ON wins over it.
      default: critical
      options: [critical, major, minor]
---
# In an ordinary stage, a merge request rule could add a pipeline that holds this job alone, and whose success would
# hide a failing test. So there the job has no rules, and runs wherever the project's own plain jobs do.
.nitless-in-$[[ inputs.stage ]]:
  needs: []

# GitLab makes no pipeline for .post alone, so here rules are safe. For that stage, this key replaces the one above.
.nitless-in-.post:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    # The Code Quality widget's baseline, which must not hold up a release.
    - if: $CI_COMMIT_BRANCH && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      allow_failure: true
      variables:
        GIT_STRATEGY: none
    - if: $CI_COMMIT_BRANCH && $CI_PIPELINE_SOURCE != "schedule"

nitless:
  extends: .nitless-in-$[[ inputs.stage ]]
  stage: $[[ inputs.stage ]]
  needs: []
  inherit:
    default: false
  image:
    name: $[[ inputs.image ]]
    entrypoint: [""]
  # Two jobs that post on one merge request at the same time could each open the same thread.
  resource_group: nitless-$CI_COMMIT_REF_SLUG
  interruptible: true
  variables:
    GIT_STRATEGY: fetch
    GIT_CHECKOUT: "true"
    GIT_DEPTH: "0"
  script:
    - git config --global --add safe.directory "$CI_PROJECT_DIR"
    - nitless review ${GITLAB_TOKEN:+--post} --fail-on "${NITLESS_FAIL_ON:-$[[ inputs.gate ]]}" --format codequality > gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
