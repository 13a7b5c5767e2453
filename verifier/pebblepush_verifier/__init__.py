"""The trusted part of pebblepush: it confirms a schedule and a lower bound, or says why not.

Read it in this order:

- the files: documents, rules, instance, result;
- what is put to z3: claims, schedule;
- the certificates, as in docs/certificates.md: rule, big_jobs, hall, count, placement, values,
  knapsack, splits, certificate;
- those that use an instance's rules: holding, ruled;
- the verdict: check. (export only writes the claims out for another solver.)
- a solver's own model: model, consequences, witness, model_result, model_check.
"""

from pebblepush_verifier.check import Verdict, verify_files
from pebblepush_verifier.documents import InputError

__all__ = ["InputError", "Verdict", "verify_files"]
