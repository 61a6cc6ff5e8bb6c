"""A `Problem` goes in, and a verified `Solution` comes out: `analyse`, then `derive`, then `evaluate`."""
