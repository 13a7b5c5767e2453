"""The machine-checked proofs. docs/proofs.md says what each kind shows.

Coq, about the paper: `coq_library` builds the sources, and `coq_results` checks the named results.

z3, about the reference's own code, all run by `runner`: `ratios`, `two_valued`, `general`, `budget`
and `certificate_rule` are obligations for all values, stated in `terms`. `guesses` and `bounded`
run the reference on small shapes, with the numbers of `symbolic`.

`catalogue` states each item of the paper, and `proof_map` makes a page of it.
"""
