"""Choosing, from equations `constant = term`, a set that can be substituted without a cycle."""

from tollens._budget cimport Budget, tick
from tollens._terms.term cimport CONSTANT_KIND, Term


def acyclic(dict candidates, Budget budget):
    """Search depth-first through arguments and definitions; a cycle costs its latest definition."""
    cdef dict kept = dict(candidates)
    cdef dict finished = {}  # False while a term is on the path
    cdef list path = [], pending = []
    cdef Term term
    for constant in candidates:
        pending.append(constant)
        while pending:
            tick(budget)
            term = pending.pop()
            if term is None:
                finished[path.pop()] = True
                continue
            state = finished.get(term)
            if state is None:
                if term.args or term in kept:
                    finished[term] = False
                    path.append(term)
                    pending.append(None)
                    pending.extend(term.args or (kept[term],))
            elif state is False:
                while True:
                    while pending.pop() is not None:
                        pass
                    term = path.pop()
                    del finished[term]
                    if term.kind == CONSTANT_KIND:
                        del kept[term]
                        break
    return kept
