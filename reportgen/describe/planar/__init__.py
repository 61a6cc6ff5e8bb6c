"""Structures and mechanisms in the plane, from their description.

`rows` reads the records of `mechanism`, and `description` says what is joined to what. `geometry`
places the points. `statics`, `kinematics` and `beams` offer statements, which `analysis` solves in
floats. `selection` picks those that a person would write, `figures` draws them, and `expand` chains all
this.
"""
