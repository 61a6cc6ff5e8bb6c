"""The subprocess in which sympy runs, so that it can be stopped when time runs out."""
