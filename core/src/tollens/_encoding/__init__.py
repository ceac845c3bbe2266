"""From formulas to clauses, and to the terms that each theory must know."""
