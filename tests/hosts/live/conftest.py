"""The live host needs the add-in's VBA, and so its emulated Excel."""

from tests.addin.conftest import addin, home, open_in_excel

__all__ = ["addin", "home", "open_in_excel"]
