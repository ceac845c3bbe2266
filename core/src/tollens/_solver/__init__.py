"""The `Solver`: scopes of assertions, and the search that decides them."""
