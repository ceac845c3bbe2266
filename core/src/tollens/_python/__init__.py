"""Conveniences for Python users, on top of the `Solver`. Each is loaded when it is first used."""
