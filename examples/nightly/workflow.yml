# The steps of a GitHub Actions job. The audit's exit code fails the job.
steps:
  - uses: actions/checkout@v4
  - uses: actions/setup-python@v6
    with:
      python-version: "3.15"
  - run: pip install . pulp highspy
  - run: python examples/nightly/plan.py tonight
  - run: >-
      pebblepush audit examples/nightly/jobs.csv tonight/model.json --model tonight/model.json
      --max-gap 1% -o tonight/report.html --junit tonight/audit.xml
  - uses: actions/upload-artifact@v4
    if: always()
    with:
      name: audit
      path: tonight
