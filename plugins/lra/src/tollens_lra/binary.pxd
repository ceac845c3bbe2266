# Problems whose unknowns each have two values. With an atom for each unknown, propagation can do
# the search, and a constraint that is only a clause can be left to the SAT engine.

from tollens_lra.atoms cimport Atoms
from tollens_lra.exact cimport Delta, Integer, Sum, check_numbers, compare, whole
from tollens_lra.rows cimport side_of
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Simplex
from tollens_lra.tableau cimport Entry


cdef inline bint has_two_values_each(Simplex simplex) noexcept:
    """Or just one. Like all here, this is for level 0."""
    cdef int variable, lower, upper
    cdef Delta width
    for variable in range(<int> simplex.variables.size()):
        if not simplex.variables[variable].is_slack:
            lower = simplex.variables[variable].bounds[LOWER]
            upper = simplex.variables[variable].bounds[UPPER]
            if not simplex.variables[variable].is_integer or min(lower, upper) == NONE:
                return False
            width = simplex.bounds[upper].value - simplex.bounds[lower].value
            if not (width.real.numerator.is_one() or width.real.is_zero()):
                return False
    return True


cdef inline int hand_to_engine(Atoms atoms) except -1:
    cdef Simplex simplex = atoms.simplex
    cdef int variable, side
    for variable in range(<int> simplex.variables.size()):
        if simplex.variables[variable].is_slack:
            for side in range(2):
                add_if_clause(atoms, variable, side)
        elif not simplex.is_fixed(variable):
            is_low(atoms, variable)
    return 0


cdef inline int is_low(Atoms atoms, int unknown) except 0:
    return atoms.literal_at(unknown, atoms.simplex.bounds[atoms.place(unknown, LOWER)].value, False)


cdef inline int add_if_clause(Atoms atoms, int row, int side) except -1:
    """A bound is a clause if it fails at the row's extreme, and any one change mends that."""
    if atoms.place(row, side) == NONE or atoms.ladders[row].is_clause[side]:
        return 0
    cdef Simplex simplex = atoms.simplex
    cdef int index, size = simplex.definitions[row].size(), outward = 1 if side == UPPER else -1
    cdef Entry* entry
    cdef Sum total
    cdef Delta limit = simplex.bounds[atoms.place(row, side)].value, extreme
    cdef int sign, place
    for index in range(size):
        entry = &simplex.definitions[row][index]
        total.add(
            entry.coefficient,
            simplex.bounds[atoms.place(entry.variable, side_of(entry, side))].value,
        )
    extreme = total.total()
    if outward * compare(extreme, limit) <= 0:
        return 0
    cdef list clause = [-simplex.bounds[atoms.place(row, side)].reason]
    for index in range(size):
        entry = &simplex.definitions[row][index]
        if simplex.is_fixed(entry.variable):
            place = atoms.place(entry.variable, side_of(entry, 1 - side))
            clause.append(-simplex.bounds[place].reason)
        else:
            sign = outward * entry.coefficient.sign()
            if outward * compare(extreme - whole(entry.coefficient * Integer(sign)), limit) > 0:
                return 0
            clause.append(sign * is_low(atoms, entry.variable))
    check_numbers()
    atoms.context.lemma(clause)
    atoms.ladders[row].is_clause[side] = True
    return 0
