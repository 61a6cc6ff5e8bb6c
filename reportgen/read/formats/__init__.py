"""One reader for each kind of file. Each fills a `Collector` with what the user sees in the cells."""
