"""From terms to clauses, and the theories that take what is not Boolean."""
