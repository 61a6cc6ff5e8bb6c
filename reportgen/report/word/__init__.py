"""A `Document` goes in, and a Word file comes out, with Word's own equations, styles and fields."""
