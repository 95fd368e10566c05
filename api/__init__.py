"""The Python interface to a project."""
