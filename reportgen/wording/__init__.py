"""Every word that the user reads, from one catalogue for each language."""
