"""Every word that the user reads, from a folder of TOML files for each language.

All languages have the same keys and the same {placeholders}.
"""
