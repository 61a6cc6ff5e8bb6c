"""Analysis: a `Problem` goes in, and a `Task` comes out, with its symbols and units made sure of."""
