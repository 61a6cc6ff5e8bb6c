"""A class: `variants` issues its papers and their `key`, `marking` marks them, `lms` makes question banks."""
