"""A Case as a MILP, one file per family of constraints. docs/reference/milp.md has the whole.

In the docstrings, t is a period and Δt its hours. "Paper" is Mitra, Sarkar, Mehta and Kumar, CDE
Working Paper 323 (2022), with its equation numbers. "Not in the paper" marks a rule of the
scheduling desk, whose source is docs/reference/model.md.
"""
