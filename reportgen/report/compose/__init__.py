"""Composition: the outcomes go in, and one `Document` comes out, in one language."""
