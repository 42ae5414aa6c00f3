# Reviews each merge request in its pipeline. docs/ci.md explains the variables.
nitless:
  stage: test
  needs: []
  image:
    name: $NITLESS_IMAGE
    entrypoint: [""]
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  # Two jobs that post on one merge request at the same time could each open the same thread.
  resource_group: nitless-$CI_MERGE_REQUEST_IID
  interruptible: true
  variables:
    GIT_DEPTH: "0"
  script:
    - git config --global --add safe.directory "$CI_PROJECT_DIR"
    - nitless review ${GITLAB_TOKEN:+--post} --fail-on "${NITLESS_FAIL_ON:-critical}" --format codequality > gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
