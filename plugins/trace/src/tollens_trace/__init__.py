"""Traces of the search: a table, JSON lines, implication graphs and a page to step through."""

__all__: list[str] = []
