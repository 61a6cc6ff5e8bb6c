"""The local web page: requests in, calls of the Python API out. `server.serve` starts it."""
