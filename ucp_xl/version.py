"""Raise it with every change that reaches the main branch."""

__version__ = "0.2.1"
