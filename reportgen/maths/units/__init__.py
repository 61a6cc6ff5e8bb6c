"""Units: text in, a `Unit` out, and the unit that suits a dimension."""
