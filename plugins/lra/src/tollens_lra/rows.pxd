# Bound propagation along the definitions of slacks, which unlike the tableau's rows never change.
# A derived bound is not kept: only the atoms that it decides are. So propagation always ends.

from libc.math cimport fabs
from libcpp.vector cimport vector

from tollens_lra.atoms cimport Atoms, Cause
from tollens_lra.exact cimport Delta, Integer, Rational, Sum, compare, ratio, whole
from tollens_lra.ladders cimport climb
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Use
from tollens_lra.tableau cimport Entry


cdef inline void wake_rows(Atoms atoms, int variable, int side) noexcept:
    """Queue the rows in which a new bound may matter."""
    cdef Use use
    if atoms.simplex.variables[variable].is_slack:
        enqueue(atoms, variable, 1 - side)
    for use in atoms.simplex.uses[variable]:
        enqueue(atoms, use.slack, side if use.is_positive else 1 - side)


cdef inline void enqueue(Atoms atoms, int row, int side) noexcept:
    if atoms.ladders[row].is_queued[side]:
        return
    if atoms.ladders[row].open or (
        atoms.place(row, 1 - side) != NONE and not atoms.ladders[row].is_clause[1 - side]
    ):
        if atoms.simplex.definitions[row].size() <= atoms.longest_row:
            atoms.ladders[row].is_queued[side] = True
            atoms.rows.push_back(2 * row + side)


cdef inline int side_of(Entry* entry, int side) noexcept:
    """The bound of an entry's variable that takes the sum to this side."""
    return side if entry.coefficient.sign() > 0 else 1 - side


cdef inline bint propagate_next_row(Atoms atoms) except -1:
    """Take a definition to its extreme on one side. False after a conflict.

    That bounds the slack, and the room that its opposite bound leaves bounds each unknown.
    """
    cdef int row = atoms.rows.back() >> 1, side = atoms.rows.back() & 1
    cdef vector[Entry]* entries = &atoms.simplex.definitions[row]
    cdef int opposite = atoms.place(row, 1 - side), unbounded = NONE, index, place, own
    cdef Entry* entry
    cdef Sum total
    cdef Delta room, limit
    atoms.rows.pop_back()
    atoms.ladders[row].is_queued[side] = False
    for index in range(<int> entries.size()):
        entry = &entries[0][index]
        if atoms.place(entry.variable, side_of(entry, side)) == NONE:
            if unbounded != NONE or opposite == NONE or not atoms.ladders[entry.variable].open:
                return True
            unbounded = index
    atoms.effort += entries.size()
    for index in range(<int> entries.size()):
        entry = &entries[0][index]
        if index != unbounded:
            place = atoms.place(entry.variable, side_of(entry, side))
            total.add(entry.coefficient, atoms.simplex.bounds[place].value)
    room = total.total()
    if unbounded == NONE and not derive(atoms, row, side, room, row, side):
        return False
    if opposite == NONE:
        return True
    room = atoms.simplex.bounds[opposite].value - room
    cdef double spare = room.real.closely() * (1 if side == LOWER else -1)
    for index in range(<int> entries.size()):
        entry = &entries[0][index]
        if atoms.ladders[entry.variable].open and (unbounded == NONE or unbounded == index):
            own = side_of(entry, side)
            if fits(atoms, entry, spare):
                continue
            limit = room * ratio(Integer(1), entry.coefficient)
            if unbounded == NONE:
                limit = limit + atoms.simplex.bounds[atoms.place(entry.variable, own)].value
            if not derive(atoms, entry.variable, 1 - own, limit, row, side):
                return False
    return True


cdef inline bint fits(Atoms atoms, Entry* entry, double room) noexcept:
    """Whether an entry's whole range seems to fit in the room. An error only loses a bound."""
    cdef int lower = atoms.place(entry.variable, LOWER), upper = atoms.place(entry.variable, UPPER)
    if lower == NONE or upper == NONE:
        return False
    cdef double width = atoms.simplex.bounds[upper].value.real.closely()
    width -= atoms.simplex.bounds[lower].value.real.closely()
    return fabs(entry.coefficient.approximately()) * width <= room


cdef inline bint derive(
    Atoms atoms, int variable, int side, Delta limit, int row, int row_side
) except -1:
    cdef int own = atoms.place(variable, side), opposite = atoms.place(variable, 1 - side)
    cdef int outward = 1 if side == UPPER else -1
    cdef Cause cause = Cause(row, row_side, atoms.simplex.bounds.size())
    if atoms.simplex.variables[variable].is_integer:
        limit = whole(limit.floor() if side == UPPER else limit.ceiling())
    else:  # only whether it is strict can matter to an atom
        limit.delta = Rational(Integer(limit.delta.sign()))
    if own != NONE and outward * compare(limit, atoms.simplex.bounds[own].value) >= 0:
        return True
    if opposite != NONE and outward * compare(limit, atoms.simplex.bounds[opposite].value) < 0:
        atoms.simplex.reasons.assign(1, atoms.simplex.bounds[opposite].reason)
        blame_row(atoms, variable, atoms.simplex.bounds[opposite].value, cause)
        return atoms.report()
    return climb(atoms, variable, side, limit, own, cause)


cdef inline void blame_row(Atoms atoms, int variable, const Delta& denied, Cause cause) noexcept:
    """Add to the reasons the bounds by which a row kept a variable from a value."""
    cdef vector[Entry]* entries = &atoms.simplex.definitions[cause.source]
    cdef int opposite = NONE, place
    cdef Entry* entry
    cdef size_t index
    cdef Sum total
    if variable == cause.source:
        total.add(Integer(-1), denied)
    else:
        opposite = atoms.place_then(cause.source, 1 - cause.side, cause)
        total.add(Integer(-1), atoms.simplex.bounds[opposite].value)
    for index in range(entries.size()):
        entry = &entries[0][index]
        if entry.variable == variable:
            total.add(entry.coefficient, denied)
        else:
            place = atoms.place_then(entry.variable, side_of(entry, cause.side), cause)
            total.add(entry.coefficient, atoms.simplex.bounds[place].value)
    cdef Delta spare = total.total() * Rational(Integer(1 if cause.side == LOWER else -1))
    if opposite != NONE:
        atoms.simplex.blame(opposite, Integer(1), &spare)
    for index in range(entries.size()):
        entry = &entries[0][index]
        if entry.variable != variable:
            place = atoms.place_then(entry.variable, side_of(entry, cause.side), cause)
            atoms.simplex.blame(place, entry.coefficient, &spare)
