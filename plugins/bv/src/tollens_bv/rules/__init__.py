"""Rewrite rules. Each takes a term, and returns an equal one or None. `rewrite.py` lists them."""
