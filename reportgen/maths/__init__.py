"""Mathematics as the user typed it: one tree, its parser, its arithmetic, its printers, and units."""
