"""The version of reportgen. A class set's key records it."""

__version__ = "0.2.0"
