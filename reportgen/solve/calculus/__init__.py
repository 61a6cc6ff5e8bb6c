"""Calculus: a problem with functions, derivatives and integrals goes in, and one of plain algebra comes out.

`stage` hands it to the watched process, where all the rest runs. `roles` says which equation gives which
function, `differential` solves those, `expansion` works out the other rows, and `rewrite` chains them.

A formula is used only if it has passed a numerical test. Where it holds for some values alone, hidden
conditions go with it, which the solver tests at the solution, for every variant and in Excel.
"""
