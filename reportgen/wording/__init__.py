"""Every word that the user reads, from one catalogue for each language.

A catalogue is a folder of TOML files. All languages have the same keys and the same {placeholders}.
"""
