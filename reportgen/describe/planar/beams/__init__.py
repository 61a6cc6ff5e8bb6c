"""Internal forces and deflections of the `Beam` rows.

`axis` puts all that acts on a beam in order along it, and `fields` and `deflection` sum it up.
`assembly` turns that into statements, with `extremes` in a form that holds for any values. Once the
structure is solved, `shortcuts` shortens them, `page` writes the sections, and `diagrams` draws the
result.
"""
