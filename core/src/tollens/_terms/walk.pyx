"""Walks over terms. Each is iterative, and visits a shared subterm once."""

from cpython.exc cimport PyErr_CheckSignals

from tollens._terms.term cimport BINDER_KIND, Term, make

from tollens._errors import SortError


def subterms(roots, set seen=None):
    cdef list order = [], stack = list(roots)
    cdef Term term
    cdef Py_ssize_t index
    if seen is None:
        seen = set()
    stack.reverse()
    while stack:
        term = stack.pop()
        if term is None:  # marks that the term beneath has had its arguments visited
            order.append(stack.pop())
        elif term not in seen:
            seen.add(term)
            stack.append(term)
            stack.append(None)
            for index in range(len(term.args) - 1, -1, -1):
                stack.append(term.args[index])
    return order


def substitute(Term root not None, replacements):
    replacements = dict(replacements)
    cdef dict done = dict(replacements)
    cdef list stack = [root]
    cdef Term term, arg
    cdef bint only_variables = True
    for old, new in replacements.items():
        if type(old) is not Term:
            raise SortError(f"only a term can be replaced, not {old!r}")
        term = old
        if type(new) is not Term or (<Term> new).sort is not term.sort:
            done[term] = term.sort.constructor.convert(term.sort, new)
            if done[term] is None:
                raise SortError(f"cannot replace {term} by {new!r}, which has another sort")
        only_variables &= term.has_variables
    while stack:
        term = stack.pop()
        if term is None:
            PyErr_CheckSignals()
            term = stack.pop()
            done[term] = make(
                term.op, tuple([done[arg] for arg in term.args]), term.payload, term.sort
            )
        elif term in done:
            pass
        elif not term.args or only_variables and not term.has_variables:
            done[term] = term
        elif term.kind == BINDER_KIND and rebinds(term, replacements):
            bound = set(term.args[:term.payload[0]])
            done[term] = substitute(
                term, {old: new for old, new in replacements.items() if old not in bound}
            )
        else:
            stack.append(term)
            stack.append(None)
            stack.extend(term.args)
    return done[root]


cdef bint rebinds(Term binder, object replacements) except -1:
    for variable in binder.args[:binder.payload[0]]:
        if variable in replacements:
            return True
    return False
