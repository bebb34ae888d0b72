"""Unit commitment inside Excel."""

__version__ = "0.1.0"
