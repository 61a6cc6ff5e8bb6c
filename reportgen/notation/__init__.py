"""Mathematics as the user typed it: text in, one tree, and small writers over that tree."""
