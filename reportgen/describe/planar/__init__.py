"""Structures and mechanisms in the plane, from their description.

`rows` reads the records of `mechanism`. `structure` says what is joined to what, `placement` gives every
symbol a number, and `geometry` writes directions and lengths in the user's symbols. `actions` cuts the
bodies free. `balance` and `kinematics` offer statements, `planning` picks those that a person would write,
and `expand` chains all this.
"""
