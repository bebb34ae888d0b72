"""Unit commitment inside Excel."""
