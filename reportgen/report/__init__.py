"""Outcomes go in; `compose` makes one `Document` of them, and a writer for each format makes its bytes."""
