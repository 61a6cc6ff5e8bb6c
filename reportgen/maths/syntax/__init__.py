"""Text to trees: calculator syntax, the constructs of spreadsheets, and LaTeX in a statement."""
