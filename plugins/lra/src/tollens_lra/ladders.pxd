# From a bound on a variable to the atoms on that variable that it decides.
# Every function here that returns a truth value returns False after a conflict.

from libcpp.vector cimport vector

from tollens_lra.atoms cimport BOTH_SIDES, OWN_BOUND, Atom, Atoms, Cause
from tollens_lra.exact cimport Delta, check_numbers, compare
from tollens_lra.simplex cimport LOWER, NONE, UPPER


cdef inline bint climb(
    Atoms atoms, int variable, int side, Delta value, int weaker, Cause cause
) except -1:
    """Imply the atoms that a new bound decides, up to those that a weaker bound has decided."""
    cdef vector[int]* rungs = &atoms.ladders[variable].rungs
    cdef int outward = 1 if side == UPPER else -1, index, order
    cdef int rung = atoms.first_rung(variable, value)
    cdef Atom* atom
    if side == LOWER:
        while rung < <int> rungs.size() and compare(atoms.atoms[rungs[0][rung]].limit, value) == 0:
            rung += 1
        rung -= 1
    while 0 <= rung < <int> rungs.size():
        index = rungs[0][rung]
        atom = &atoms.atoms[index]
        rung += outward
        if weaker != NONE and outward * compare(atom.limit, atoms.simplex.bounds[weaker].value) > 0:
            break
        if atom.is_defined:
            continue
        order = compare(atom.limit, value)
        if not atom.is_equality:
            if (order or side == UPPER) and not conclude(atoms, index, side == UPPER, cause):
                return False
        elif order:
            if not conclude(atoms, index, False, cause):
                return False
        elif cause.source == OWN_BOUND and atoms.touches(atom, atoms.place(variable, 1 - side)):
            if not conclude(
                atoms, index, True, Cause(OWN_BOUND, BOTH_SIDES, atoms.simplex.bounds.size())
            ):
                return False
        elif atom.truth < 0:
            atoms.note_blocking(index)
    return True


cdef inline bint conclude(Atoms atoms, int index, bint holds, Cause cause) except -1:
    cdef Atom* atom = &atoms.atoms[index]
    if atom.truth == (1 if holds else -1):
        return True
    check_numbers()
    atoms.causes.push_back(cause)
    if not atoms.imply(atom.literal if holds else -atom.literal, atoms.causes.size() - 1):
        return False
    atoms.settle(index, holds)
    # The simplex satisfies an implied bound unasked. It is asserted only to propagate further.
    if cause.source < 0 or cause.source == atom.variable:
        return True
    return atoms.enforce(index) or atoms.report()


cdef inline void blame_bounds(Atoms atoms, int variable, Cause cause) noexcept:
    cdef int side, place
    for side in range(2):
        if cause.side == side or cause.side == BOTH_SIDES:
            place = atoms.place_then(variable, side, cause)
            atoms.simplex.reasons.push_back(atoms.simplex.bounds[place].reason)
