# Integers that must differ, and that have few values, as in puzzles and colourings. Splitting
# `x != y` into `<` or `>` would have the search try each order of them. A clause for each value
# that they could share lets propagation strike that value out instead.

from libc.stdint cimport int64_t

from tollens_lra.atoms cimport Atom, Atoms
from tollens_lra.exact cimport Delta, Integer, compare, whole
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Simplex, Variable

cdef enum:
    FEW_VALUES = 8
    VALUES_PER_NEIGHBOUR = 3  # with more room than this, almost any order will do
    MOST_VALUES = 256
    MOST_CLAUSES = 4000000  # in one search


cdef inline int list_values(Atoms atoms, int index) except -1:
    """Add those clauses for an equality, if it is on a difference and they suit it."""
    cdef Atom atom = atoms.atoms[index]
    cdef Simplex simplex = atoms.simplex
    cdef Variable* own = &simplex.variables[atom.variable]
    if not (own.is_slack and own.is_edge and own.is_integer):
        return 0
    cdef int first = simplex.definitions[atom.variable][0].variable
    cdef int second = simplex.definitions[atom.variable][1].variable
    cdef int64_t count = count_values(simplex, first)
    cdef int64_t other = count_values(simplex, second)
    cdef int64_t neighbours = max(simplex.uses[first].size(), simplex.uses[second].size())
    if max(count, other) > MOST_VALUES or atoms.listed > MOST_CLAUSES:
        return 0
    if min(count, other) > FEW_VALUES + VALUES_PER_NEIGHBOUR * neighbours:
        return 0
    cdef Delta value = widest(simplex, first, LOWER)[0] - atom.limit, one = whole(Integer(1))
    for _ in range(count):
        if (
            compare(value, widest(simplex, second, LOWER)[0]) >= 0
            and compare(value, widest(simplex, second, UPPER)[0]) <= 0
        ):
            atoms.context.lemma([
                atom.literal,
                -value_literal(atoms, first, value + atom.limit),
                -value_literal(atoms, second, value),
            ])
            atoms.listed += 1
        value = value + one
    atoms.atoms[index].is_listed = True
    return 0


cdef inline int value_literal(Atoms atoms, int variable, const Delta& value) except 0:
    """It is defined by the bounds on either side, so it comes true when they meet."""
    cdef int literal = atoms.literal_at(variable, value, True)
    atoms.split(atoms.by_variable[abs(literal)])
    return literal


cdef inline int64_t count_values(Simplex simplex, int variable) noexcept:
    """More than MOST_VALUES if there are."""
    if min(simplex.variables[variable].bounds[0], simplex.variables[variable].bounds[1]) == NONE:
        return MOST_VALUES + 1
    cdef Delta width = widest(simplex, variable, UPPER)[0] - widest(simplex, variable, LOWER)[0]
    return <int64_t> min(width.approximately(), <double> MOST_VALUES) + 1


cdef inline Delta* widest(Simplex simplex, int variable, int side) noexcept:
    """The first bound that was asserted. The clauses are valid whichever is taken."""
    cdef int place = simplex.variables[variable].bounds[side]
    while simplex.bounds[place].previous != NONE:
        place = simplex.bounds[place].previous
    return &simplex.bounds[place].value
