"""Turns a problem with functions, derivatives and integrals into one of plain algebra.

`stage` hands it to the worker process, where all the rest runs. `roles` says which equation gives which
function, `odes` solves those, `expansion` works out the other rows, and `rewrite` chains them. A formula is
used only if it has passed a numerical test. Where it holds for some values alone, hidden conditions (guards)
go with it, which the solver tests at the solution, for every variant and in Excel.
"""
