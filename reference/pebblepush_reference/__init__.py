"""Huang and Ott, "A Combinatorial Approximation Algorithm for Graph Balancing with Light Hyper
Edges" (arXiv:1507.07396), procedure by procedure.

Read it in the paper's order: instance, preliminaries (Section 2), two_valued (Section 3 and the
appendix), orientation and general (Section 4), matching and gairing (the borrowed routines),
certificate, theorems, search. The procedures emit `events`, and `invariants` checks them.

Each figure is one function, with the figure's own loops and sets. What makes it fast lies behind
the questions that it asks, in `activated`, `conflict_set`, `Orientation` and `Systems`.
"""
