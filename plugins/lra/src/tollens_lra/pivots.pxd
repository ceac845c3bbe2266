# The search for feasible values: which variable leaves the basis, which enters, and the conflict
# when none can.

from libc.math cimport fabs, sqrt
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from tollens_lra.exact cimport (
    Delta, Integer, Rational, check_numbers, common_divisor, compare, ratio
)
from tollens_lra.simplex cimport (
    FEASIBLE, INFEASIBLE, NONE, UNFINISHED, UPPER, Keyed, Simplex, Variable
)
from tollens_lra.tableau cimport (
    Cell, Entry, Row, Tableau, add_row_to_work, add_to_work, begin_work, clear_row, drop_column,
    eliminate, end_work, reduce, solve_work, store_work,
)

cdef extern from *:
    const double TINY "1e-300"
    const double ROUNDING "1e-6"  # more than a floating-point sum of 2^31 terms can be off by

cdef enum:
    PATIENCE = 1000  # pivots in one check, beyond one a variable, before Bland's rule
    EDGE_SAMPLE = 16  # cells of a column from which its edge's length is estimated


cdef inline int repair(Simplex simplex, int64_t most_work) except -1:
    cdef int64_t steps = 0, patience = PATIENCE + simplex.variables.size()
    cdef size_t index
    cdef int variable, side, place
    simplex.work += simplex.bounds.size() - simplex.checked
    for index in range(simplex.checked, simplex.bounds.size()):
        variable = simplex.bounds[index].variable
        if simplex.variables[variable].is_basic:
            simplex.suspect(variable)
            continue
        side = simplex.violated_side(variable)
        if side != NONE:
            place = simplex.variables[variable].bounds[side]
            simplex.move(variable, simplex.bounds[place].value - simplex.current(variable)[0])
        if simplex.scopes.empty() and simplex.is_fixed(variable):
            drop_column(&simplex.tableau, variable)
    while True:
        if steps == patience:
            requeue(simplex)
        variable = next_leaving(simplex, steps >= patience)
        if variable == NONE:
            return FEASIBLE
        if simplex.work > most_work:
            return UNFINISHED
        side = simplex.violated_side(variable)
        load_row(simplex, variable)
        place = entering_place(simplex, side, steps >= patience)
        if place == NONE:
            blame_row(simplex, variable, side)
            return INFEASIBLE
        pivot(simplex, variable, side, place)
        steps += 1
        check_numbers()
        if simplex.poll is not None:
            simplex.poll()


cdef inline int next_leaving(Simplex simplex, bint by_bland) noexcept:
    """The basic variable that is furthest out of bounds, or the first such, or NONE."""
    cdef Variable* own
    cdef Delta* limit
    cdef Keyed best
    cdef int variable, side
    while not simplex.suspects.empty():
        variable = simplex.suspects.back()
        simplex.suspects.pop_back()
        own = &simplex.variables[variable]
        own.is_suspect, own.urgency = False, 0
        if own.is_stale and simplex.definitions[variable].size() > 2:
            if is_well_inside(simplex, variable):
                continue
        side = simplex.violated_side(variable)
        if side == NONE:
            continue
        limit = &simplex.bounds[own.bounds[side]].value
        own.urgency = -1 - variable
        if not by_bland:
            own.urgency = fabs((own.value - limit[0]).approximately()) / own.norm + TINY
        simplex.violations.push(Keyed(own.urgency, variable))
    while not simplex.violations.empty():
        best = simplex.violations.top()
        simplex.violations.pop()
        if simplex.variables[best.second].urgency == best.first:
            simplex.variables[best.second].urgency = 0
            return best.second
    return NONE


cdef inline void requeue(Simplex simplex) noexcept:
    """Make suspects again of the known violations, whose keys suit one rule only."""
    while not simplex.violations.empty():
        simplex.suspect(simplex.violations.top().second)
        simplex.violations.pop()


cdef inline bint is_well_inside(Simplex simplex, int slack) noexcept:
    """Whether floating point, with its error allowed for, shows a slack to be within bounds."""
    cdef double total = 0, size = 0, part, limit
    cdef Entry* entry
    cdef size_t index
    cdef int side, place
    if simplex.variables[slack].norm > 1e100:
        return False
    for index in range(simplex.definitions[slack].size()):
        entry = &simplex.definitions[slack][index]
        part = entry.coefficient.approximately() * simplex.shadows[entry.variable]
        total += part
        size += fabs(part)
    for side in range(2):
        place = simplex.variables[slack].bounds[side]
        if place != NONE:
            limit = simplex.bounds[place].value.real.closely()
            part = limit - total if side == UPPER else total - limit
            if not part > ROUNDING * (size + fabs(limit)):
                return False
    return True


cdef inline void load_row(Simplex simplex, int variable) noexcept:
    """Write a variable in terms of the non-basic ones, as the work row."""
    cdef Tableau* tableau = &simplex.tableau
    cdef Integer* scale
    cdef Entry* entry
    cdef size_t place
    if not simplex.variables[variable].is_slack:
        tableau.work = tableau.rows[variable]
        return
    begin_work(tableau)
    for place in range(simplex.definitions[variable].size()):
        entry = &simplex.definitions[variable][place]
        if simplex.variables[entry.variable].is_basic:
            scale = &tableau.rows[entry.variable].scale
            tableau.work.scale = tableau.work.scale * (
                scale[0] / common_divisor(tableau.work.scale, scale[0])
            )
    for place in range(simplex.definitions[variable].size()):
        entry = &simplex.definitions[variable][place]
        if simplex.variables[entry.variable].is_basic:
            add_row_to_work(tableau, entry.variable, entry.coefficient)
        elif not simplex.is_constant(entry.variable):
            add_to_work(tableau, entry, tableau.work.scale)
    end_work(tableau)


cdef inline int entering_place(Simplex simplex, int side, bint by_bland) noexcept:
    """The entry of the work row that can best mend a violation, or NONE.

    The best moves the unknowns least, as in a steepest-edge rule, and causes little fill-in.
    """
    cdef Entry* entry
    cdef Variable* own
    cdef int place, limit, chosen = NONE
    cdef double cost, least = 0
    cdef uint32_t ties = 0
    for place in range(<int> simplex.tableau.work.entries.size()):
        entry = &simplex.tableau.work.entries[place]
        own = &simplex.variables[entry.variable]
        limit = own.bounds[1 - side if entry.coefficient.sign() > 0 else side]
        if limit != NONE:
            if compare(simplex.current(entry.variable)[0], simplex.bounds[limit].value) == 0:
                continue
        cost = entry.variable
        if not by_bland:
            cost = edge_length(simplex, entry.variable) / fabs(entry.coefficient.approximately())
            cost *= simplex.tableau.columns[entry.variable].size() + (not own.is_slack)
        if chosen == NONE or cost < least:
            chosen, least, ties = place, cost, 1
        elif cost == least:
            ties += 1
            simplex.random = simplex.random * 1664525 + 1013904223
            if (simplex.random >> 8) % ties == 0:
                chosen = place
    return chosen


cdef inline double edge_length(Simplex simplex, int variable) noexcept:
    cdef Variable* own = &simplex.variables[variable]
    cdef vector[Cell]* column = &simplex.tableau.columns[variable]
    cdef size_t index, sampled = min(column.size(), <size_t> EDGE_SAMPLE)
    cdef double rate, squares = 0
    cdef Cell cell
    cdef Row* row
    if own.edge == 0:
        for index in range(sampled):
            cell = column[0][index]
            row = &simplex.tableau.rows[cell.row]
            rate = row.entries[cell.entry].coefficient.approximately()
            rate /= row.scale.approximately()
            squares += rate * rate
        if sampled:
            squares *= <double> column.size() / sampled
        own.edge = sqrt(squares + (not own.is_slack))
    return own.edge


cdef inline void pivot(Simplex simplex, int leaving, int side, int place) noexcept:
    """Take a variable, whose row is the work row, to its bound and out of the basis."""
    cdef Tableau* tableau = &simplex.tableau
    cdef Row* work = &tableau.work
    cdef int entering = work.entries[place].variable
    cdef Delta* target = &simplex.bounds[simplex.variables[leaving].bounds[side]].value
    cdef Rational rate = ratio(work.scale, work.entries[place].coefficient)
    simplex.variables[leaving].is_basic = False
    simplex.variables[entering].is_basic = True
    simplex.move(entering, (target[0] - simplex.current(leaving)[0]) * rate)
    clear_row(tableau, leaving)
    solve_work(tableau, place, leaving)
    if simplex.is_constant(leaving):
        work.entries[place] = work.entries.back()
        work.entries.pop_back()
        reduce(work)
    simplex.work += work.entries.size() * (1 + tableau.columns[entering].size())
    eliminate(tableau, entering)
    for place in range(<int> work.entries.size()):
        simplex.variables[work.entries[place].variable].edge = 0
    if not simplex.variables[entering].is_slack:
        store_work(tableau, entering)
    simplex.pivots += 1


cdef inline void blame_row(Simplex simplex, int variable, int side) noexcept:
    """The bounds that the work row sums to a contradiction, by Farkas' lemma."""
    cdef Row* work = &simplex.tableau.work
    cdef Entry* entry
    cdef size_t index
    cdef int place = simplex.variables[variable].bounds[side]
    cdef Delta spare = simplex.current(variable)[0] - simplex.bounds[place].value
    spare = spare * Rational(work.scale if side == UPPER else -work.scale)
    simplex.reasons.clear()
    simplex.blame(place, work.scale, &spare)
    for index in range(work.entries.size()):
        entry = &work.entries[index]
        place = simplex.variables[entry.variable].bounds[
            1 - side if entry.coefficient.sign() > 0 else side
        ]
        simplex.blame(place, entry.coefficient, &spare)
