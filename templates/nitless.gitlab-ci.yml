# Reviews each change in the project's own pipeline; docs/ci.md explains it. nitless.yml is the same job with inputs.
nitless:
  # Every project has this stage, and GitLab makes no pipeline for it alone. So the job joins the pipelines that the
  # project runs, and never adds one whose success could hide a failing test.
  stage: .post
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    # The Code Quality widget's baseline, which must not hold up a release.
    - if: $CI_COMMIT_BRANCH && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      allow_failure: true
      variables:
        GIT_STRATEGY: none
    - if: $CI_COMMIT_BRANCH && $CI_PIPELINE_SOURCE != "schedule"
  needs: []
  inherit:
    default: false
  image:
    name: $NITLESS_IMAGE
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
    - nitless review ${GITLAB_TOKEN:+--post} --fail-on "${NITLESS_FAIL_ON:-critical}" --format codequality > gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
