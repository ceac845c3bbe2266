"""The general simplex of Dutertre and de Moura (2006), over exact delta-rationals.

A variable is an unknown, or a slack defined as a sum of unknowns. The tableau holds only the rows
of basic unknowns. A slack's row and value follow from its definition when they are needed, so a
constraint that is not violated costs a pivot nothing.

Invariant: between checks, the values satisfy the first `checked` bounds.
"""

cimport cython
from libc.math cimport fabs, hypot, sqrt
from libc.stdint cimport INT64_MAX

from tollens_lra.differences cimport add_edge, sweep
from tollens_lra.exact cimport (
    Rational, Sum, check_numbers, common_divisor, compare, ratio, read_rational, whole
)
from tollens_lra.tableau cimport (
    Cell, Row, add_column, add_row_to_work, add_to_work, begin_work, clear_row, drop_column,
    eliminate, end_work, push_entry, reduce, solve_work, store_work,
)

from fractions import Fraction

cdef size_t EDGES_PER_POLL = 64
cdef size_t FEW_EDGES = 16  # are not worth a sweep over the whole graph
cdef size_t EDGE_SAMPLE = 16  # cells of a column from which its edge's length is estimated
cdef double TINY = 1e-300
cdef double ROUNDING = 1e-6  # more than a floating-point sum of 2^31 terms can be off by
cdef int64_t PATIENCE = 1000  # pivots in one check, beyond one a variable, before Bland's rule


cdef object python_rational(Rational* number):
    top = number.numerator.to_python()
    return top if number.is_whole() else Fraction(top, number.denominator.to_python())


cdef tuple python_delta(Delta* number):
    return python_rational(&number.real), python_rational(&number.delta)


cdef dict python_sum(vector[Entry]* entries):
    cdef size_t place
    return {
        entries[0][place].variable: entries[0][place].coefficient.to_python()
        for place in range(entries.size())
    }


@cython.final
cdef class Simplex:
    def __init__(self, poll=None):
        self.slacks, self.poll, self.random = {}, poll, 1
        self.is_graph = True

    # Variables.

    def __len__(self):
        return self.variables.size()

    cdef int known(self, int variable) except -1:
        if not 0 <= variable < <int> self.variables.size():
            raise IndexError(f"the simplex has no variable {variable}")
        return variable

    cdef int new_variable(self, bint is_slack, bint is_integer) except -1:
        cdef size_t count = self.variables.size() + 1
        self.variables.resize(count)
        self.definitions.resize(count)
        self.uses.resize(count)
        self.shadows.resize(count)
        add_column(&self.tableau)
        cdef Variable* variable = &self.variables.back()
        variable.bounds[LOWER] = variable.bounds[UPPER] = NONE
        variable.is_slack = variable.is_basic = variable.is_stale = is_slack
        variable.is_integer = is_integer
        variable.is_edge = not is_slack
        variable.norm = 1
        return count - 1

    def add_unknown(self, bint integer=False):
        return self.new_variable(False, integer)

    def define(self, dict coefficients not None):
        cdef bint is_integer = True
        cdef int unknown, slack, ends = 0
        cdef double norm = 0
        key = tuple(sorted(coefficients.items()))
        if (found := self.slacks.get(key)) is not None:
            return found
        for unknown, coefficient in key:
            if self.variables[self.known(unknown)].is_slack:
                raise ValueError(f"variable {unknown} is a slack, and a definition sums unknowns")
            if type(coefficient) is not int or not coefficient:
                raise ValueError(f"a coefficient must be a non-zero int, not {coefficient!r}")
            is_integer &= self.variables[unknown].is_integer
        if len(key) == 1 and key[0][1] == 1:
            return key[0][0]
        slack = self.slacks[key] = self.new_variable(True, is_integer)
        if len(key) == 2 and key[0][1] == 1 and key[1][1] == -1:
            self.variables[slack].is_edge = True
            ends = key[0][0] + key[1][0]
        for unknown, coefficient in key:
            push_entry(&self.definitions[slack], unknown, Integer.from_python(coefficient))
            self.uses[unknown].push_back(Use(slack, ends - unknown, coefficient > 0))
            norm = hypot(norm, self.definitions[slack].back().coefficient.approximately())
        self.variables[slack].norm = norm or 1
        check_numbers()
        return slack

    def definition(self, int variable):
        if self.variables[self.known(variable)].is_slack:
            return python_sum(&self.definitions[variable])
        return {variable: 1}

    def is_integer(self, int variable):
        return <bint> self.variables[self.known(variable)].is_integer

    # Bounds.

    cpdef int push(self) except -1:
        self.scopes.push_back(self.bounds.size())
        return 0

    cpdef int pop(self, size_t count=1) except -1:
        cdef Bound* bound
        if count > self.scopes.size():
            raise ValueError(f"cannot pop {count} scopes of {self.scopes.size()}")
        if count:
            while self.bounds.size() > self.scopes[self.scopes.size() - count]:
                bound = &self.bounds.back()
                self.variables[bound.variable].bounds[bound.side] = bound.previous
                self.bounds.pop_back()
            self.scopes.resize(self.scopes.size() - count)
            self.checked = min(self.checked, self.bounds.size())
        return 0

    cdef bint assert_bound(self, int variable, int side, const Delta& value, int reason) noexcept:
        """False, with `reasons` set, if it crosses the opposite bound."""
        cdef int* places = self.variables[variable].bounds
        cdef int outward = 1 if side == UPPER else -1
        if places[side] != NONE and outward * compare(value, self.bounds[places[side]].value) >= 0:
            return True
        cdef int opposite = places[1 - side]
        if opposite != NONE and outward * compare(value, self.bounds[opposite].value) < 0:
            self.reasons.assign(1, reason)
            self.reasons.push_back(self.bounds[opposite].reason)
            return False
        self.bounds.emplace_back()
        cdef Bound* bound = &self.bounds.back()
        bound.value, bound.variable, bound.side, bound.reason = value, variable, side, reason
        bound.previous = places[side]
        places[side] = self.bounds.size() - 1
        return True

    cdef int assert_number(self, int variable, int side, number, bint strict, int reason) except -1:
        cdef Delta value
        read_rational(number, &value.real)
        value.delta = Rational(Integer(-strict if side == UPPER else strict))
        if self.variables[self.known(variable)].is_integer:
            value = whole(value.floor() if side == UPPER else value.ceiling())
        check_numbers()
        return self.assert_bound(variable, side, value, reason)

    def assert_lower(self, int variable, number, int reason=0, *, bint strict=False):
        return <bint> self.assert_number(variable, LOWER, number, strict, reason)

    def assert_upper(self, int variable, number, int reason=0, *, bint strict=False):
        return <bint> self.assert_number(variable, UPPER, number, strict, reason)

    cdef object bound_of(self, int variable, int side):
        cdef int place = self.variables[self.known(variable)].bounds[side]
        if place == NONE:
            return None
        return python_delta(&self.bounds[place].value), self.bounds[place].reason

    def lower(self, int variable):
        return self.bound_of(variable, LOWER)

    def upper(self, int variable):
        return self.bound_of(variable, UPPER)

    def bounded(self):
        cdef size_t place
        return sorted({self.bounds[place].variable for place in range(self.bounds.size())})

    def fixed(self):
        return [variable for variable in self.bounded() if self.is_fixed(variable)]

    cdef bint is_fixed(self, int variable) noexcept:
        cdef int* places = self.variables[variable].bounds
        return (
            places[LOWER] != NONE
            and places[UPPER] != NONE
            and compare(self.bounds[places[LOWER]].value, self.bounds[places[UPPER]].value) == 0
        )

    cdef bint is_constant(self, int variable) noexcept:
        """Whether it is fixed outside every scope. Rows leave out such a variable."""
        cdef int* places = self.variables[variable].bounds
        if not self.scopes.empty():
            if max(places[LOWER], places[UPPER]) >= <int> min(self.scopes[0], self.checked):
                return False
        return self.is_fixed(variable)

    # Values.

    cdef Delta* current(self, int variable) noexcept:
        cdef Variable* own = &self.variables[variable]
        cdef Entry* entry
        cdef Sum total
        cdef size_t place
        if own.is_stale:
            for place in range(self.definitions[variable].size()):
                entry = &self.definitions[variable][place]
                total.add(entry.coefficient, self.variables[entry.variable].value)
            own.value = total.total()
            own.is_stale = False
        return &own.value

    def value(self, int variable):
        return python_delta(self.current(self.known(variable)))

    cdef bint is_well_inside(self, int slack) noexcept:
        """Whether floating point, with its error allowed for, shows a slack to be within bounds."""
        cdef double total = 0, size = 0, part, limit
        cdef Entry* entry
        cdef size_t index
        cdef int side, place
        if self.variables[slack].norm > 1e100:
            return False
        for index in range(self.definitions[slack].size()):
            entry = &self.definitions[slack][index]
            part = entry.coefficient.approximately() * self.shadows[entry.variable]
            total += part
            size += fabs(part)
        for side in range(2):
            place = self.variables[slack].bounds[side]
            if place != NONE:
                limit = self.bounds[place].value.real.closely()
                part = limit - total if side == UPPER else total - limit
                if not part > ROUNDING * (size + fabs(limit)):
                    return False
        return True

    cdef int violated_side(self, int variable) noexcept:
        cdef int lower = self.variables[variable].bounds[LOWER]
        cdef int upper = self.variables[variable].bounds[UPPER]
        if lower != NONE and compare(self.current(variable)[0], self.bounds[lower].value) < 0:
            return LOWER
        if upper != NONE and compare(self.current(variable)[0], self.bounds[upper].value) > 0:
            return UPPER
        return NONE

    cdef void suspect(self, int variable) noexcept:
        cdef Variable* own = &self.variables[variable]
        if own.is_basic and not own.is_suspect and max(own.bounds[0], own.bounds[1]) != NONE:
            own.is_suspect = True
            self.suspects.push_back(variable)

    cdef void set_value(self, int unknown, const Delta& value) noexcept:
        cdef Variable* own = &self.variables[unknown]
        cdef Use use
        if not own.is_saved:
            own.is_saved = True
            self.saved.emplace_back()
            self.saved.back().variable = unknown
            self.saved.back().value = own.value
        own.value = value
        self.shadows[unknown] = own.value.real.closely()
        self.work += self.uses[unknown].size()
        self.suspect(unknown)
        for use in self.uses[unknown]:
            self.variables[use.slack].is_stale = True
            self.suspect(use.slack)

    cdef void move(self, int variable, const Delta& change) noexcept:
        """Change a non-basic variable, and with it the basic ones."""
        cdef Cell cell
        cdef Row* row
        if not self.variables[variable].is_slack:
            self.set_value(variable, self.variables[variable].value + change)
        for cell in self.tableau.columns[variable]:
            row = &self.tableau.rows[cell.row]
            self.set_value(
                cell.row,
                self.variables[cell.row].value
                + change * ratio(row.entries[cell.entry].coefficient, row.scale),
            )

    cdef void commit(self) noexcept:
        cdef int variable
        cdef size_t place
        for place in range(self.saved.size()):
            self.variables[self.saved[place].variable].is_saved = False
        self.saved.clear()
        for variable in self.suspects:
            self.variables[variable].is_suspect = False
        self.suspects.clear()
        while not self.violations.empty():
            self.violations.pop()

    cdef void restore(self) noexcept:
        """Return to the last feasible values, which suit any basis."""
        cdef size_t place
        cdef Use use
        for place in range(self.saved.size()):
            self.variables[self.saved[place].variable].value = self.saved[place].value
            self.shadows[self.saved[place].variable] = self.saved[place].value.real.closely()
            for use in self.uses[self.saved[place].variable]:
                self.variables[use.slack].is_stale = True
        self.commit()

    def assign(self, dict values not None):
        cdef vector[Saved] changes
        cdef size_t place
        cdef Use use
        cdef bint holds = True
        changes.resize(len(values))
        for place, (unknown, (real, delta)) in enumerate(values.items()):
            if self.variables[self.known(unknown)].is_slack:
                raise ValueError(f"variable {unknown} is a slack, and follows its definition")
            changes[place].variable = unknown
            read_rational(real, &changes[place].value.real)
            read_rational(delta, &changes[place].value.delta)
        for place in range(changes.size()):
            self.set_value(changes[place].variable, changes[place].value)
        for place in range(changes.size()):
            holds = holds and self.violated_side(changes[place].variable) == NONE
            for use in self.uses[changes[place].variable]:
                holds = holds and self.violated_side(use.slack) == NONE
        if holds:
            self.commit()
        else:
            self.restore()
        check_numbers()
        return holds

    def freedom(self, int unknown):
        cdef Delta[2] limits
        cdef bint[2] is_limited = [False, False]
        cdef Delta limit
        cdef Entry* entry
        cdef Use use
        cdef int side, place, own
        for side in range(2):
            place = self.variables[self.known(unknown)].bounds[side]
            if place != NONE:
                limits[side], is_limited[side] = self.bounds[place].value, True
        for use in self.uses[unknown]:
            for side in range(2):
                place = self.variables[use.slack].bounds[side]
                if place == NONE:
                    continue
                entry = self.definitions[use.slack].data()
                while entry.variable != unknown:
                    entry += 1
                limit = self.bounds[place].value - self.current(use.slack)[0]
                limit = limit * ratio(Integer(1), entry.coefficient) + self.current(unknown)[0]
                own = side if use.is_positive else 1 - side
                if not is_limited[own] or (compare(limit, limits[own]) < 0) == (own == UPPER):
                    limits[own], is_limited[own] = limit, True
        return tuple([python_delta(&limits[own]) if is_limited[own] else None for own in range(2)])

    def fractional(self):
        cdef size_t variable
        return [
            variable
            for variable in range(self.variables.size())
            if self.variables[variable].is_integer
            and not self.variables[variable].is_slack
            and not self.variables[variable].value.is_whole()
        ]

    def largest_delta(self):
        cdef Delta gap
        cdef Rational limit
        cdef Delta least = whole(Integer(1))
        cdef Bound* bound
        cdef size_t place
        for place in range(self.bounds.size()):
            bound = &self.bounds[place]
            gap = self.current(bound.variable)[0] - bound.value
            if gap.real.sign() * gap.delta.sign() < 0:
                limit = gap.real * ratio(-gap.delta.denominator, gap.delta.numerator)
                if compare(Delta(limit, Rational()), least) < 0:
                    least.real = limit
        return python_rational(&least.real)

    # The search for feasible values.

    cpdef bint check(self) except -1:
        return self.check_until(INT64_MAX) == FEASIBLE

    cdef int check_until(self, int64_t most_work) except -1:
        cdef int answer = UNFINISHED, found
        if self.is_graph and not self.follow_edges():
            return INFEASIBLE
        if self.checked == self.bounds.size():
            return FEASIBLE
        try:
            found = self.repair(most_work)
            check_numbers()
            answer = found
        finally:
            if answer == FEASIBLE:
                self.commit()
                self.checked = self.bounds.size()
            elif self.scopes.empty():
                # Restoring could move a constant, whose column is gone: look at everything anew.
                self.commit()
                self.checked = 0
            else:
                self.restore()
        return answer

    cdef int follow_edges(self) except -1:
        """Satisfy new bounds without pivots, as long as they are on edges. False on a conflict."""
        cdef bint holds
        cdef size_t place
        for place in range(self.checked, self.bounds.size()):
            if not self.variables[self.bounds[place].variable].is_edge:
                self.is_graph = False
                return True
        if self.scopes.empty() and self.bounds.size() > 2 * self.checked + FEW_EDGES:
            self.checked = 0
            sweep(self, UPPER)
            sweep(self, LOWER)
        while self.checked < self.bounds.size():
            holds = add_edge(self, self.checked)
            check_numbers()
            if not holds:
                return False
            self.checked += 1
            if self.checked % EDGES_PER_POLL == 0 and self.poll is not None:
                self.poll()
        return True

    def conflict(self):
        return [reason for reason in self.reasons if reason]

    cdef int repair(self, int64_t most_work) except -1:
        cdef int64_t steps = 0, patience = PATIENCE + self.variables.size()
        cdef size_t index
        cdef int variable, side, place
        self.work += self.bounds.size() - self.checked
        for index in range(self.checked, self.bounds.size()):
            variable = self.bounds[index].variable
            if self.variables[variable].is_basic:
                self.suspect(variable)
                continue
            side = self.violated_side(variable)
            if side != NONE:
                place = self.variables[variable].bounds[side]
                self.move(variable, self.bounds[place].value - self.current(variable)[0])
            if self.scopes.empty() and self.is_fixed(variable):
                drop_column(&self.tableau, variable)
        while True:
            if steps == patience:
                self.requeue()
            variable = self.next_leaving(steps >= patience)
            if variable == NONE:
                return FEASIBLE
            if self.work > most_work:
                return UNFINISHED
            side = self.violated_side(variable)
            self.load_row(variable)
            place = self.entering_place(side, steps >= patience)
            if place == NONE:
                self.blame_row(variable, side)
                return INFEASIBLE
            self.pivot(variable, side, place)
            steps += 1
            check_numbers()
            if self.poll is not None:
                self.poll()

    cdef int next_leaving(self, bint by_bland) noexcept:
        """The basic variable that is furthest out of bounds, or the first such, or NONE."""
        cdef Variable* own
        cdef Delta* limit
        cdef Keyed best
        cdef int variable, side
        while not self.suspects.empty():
            variable = self.suspects.back()
            self.suspects.pop_back()
            own = &self.variables[variable]
            own.is_suspect, own.urgency = False, 0
            if own.is_stale and self.definitions[variable].size() > 2:
                if self.is_well_inside(variable):
                    continue
            side = self.violated_side(variable)
            if side == NONE:
                continue
            limit = &self.bounds[own.bounds[side]].value
            own.urgency = -1 - variable
            if not by_bland:
                own.urgency = fabs((own.value - limit[0]).approximately()) / own.norm + TINY
            self.violations.push(Keyed(own.urgency, variable))
        while not self.violations.empty():
            best = self.violations.top()
            self.violations.pop()
            if self.variables[best.second].urgency == best.first:
                self.variables[best.second].urgency = 0
                return best.second
        return NONE

    cdef void requeue(self) noexcept:
        """Make suspects again of the known violations, whose keys suit one rule only."""
        while not self.violations.empty():
            self.suspect(self.violations.top().second)
            self.violations.pop()

    cdef void load_row(self, int variable) noexcept:
        """Write a variable in terms of the non-basic ones, as the work row."""
        cdef Tableau* tableau = &self.tableau
        cdef Integer* scale
        cdef Entry* entry
        cdef size_t place
        if not self.variables[variable].is_slack:
            tableau.work = tableau.rows[variable]
            return
        begin_work(tableau)
        for place in range(self.definitions[variable].size()):
            entry = &self.definitions[variable][place]
            if self.variables[entry.variable].is_basic:
                scale = &tableau.rows[entry.variable].scale
                tableau.work.scale = tableau.work.scale * (
                    scale[0] / common_divisor(tableau.work.scale, scale[0])
                )
        for place in range(self.definitions[variable].size()):
            entry = &self.definitions[variable][place]
            if self.variables[entry.variable].is_basic:
                add_row_to_work(tableau, entry.variable, entry.coefficient)
            elif not self.is_constant(entry.variable):
                add_to_work(tableau, entry, tableau.work.scale)
        end_work(tableau)

    def row(self, int variable):
        if not self.variables[self.known(variable)].is_basic:
            return 1, {variable: 1}
        self.load_row(variable)
        return self.tableau.work.scale.to_python(), python_sum(&self.tableau.work.entries)

    cdef int entering_place(self, int side, bint by_bland) noexcept:
        """The entry of the work row that can best mend a violation, or NONE.

        The best moves the unknowns least, as in a steepest-edge rule, and causes little fill-in.
        """
        cdef Entry* entry
        cdef Variable* own
        cdef int place, limit, chosen = NONE
        cdef double cost, least = 0
        cdef uint32_t ties = 0
        for place in range(<int> self.tableau.work.entries.size()):
            entry = &self.tableau.work.entries[place]
            own = &self.variables[entry.variable]
            limit = own.bounds[1 - side if entry.coefficient.sign() > 0 else side]
            if limit != NONE:
                if compare(self.current(entry.variable)[0], self.bounds[limit].value) == 0:
                    continue
            cost = entry.variable
            if not by_bland:
                cost = self.edge_length(entry.variable) / fabs(entry.coefficient.approximately())
                cost *= self.tableau.columns[entry.variable].size() + (not own.is_slack)
            if chosen == NONE or cost < least:
                chosen, least, ties = place, cost, 1
            elif cost == least:
                ties += 1
                self.random = self.random * 1664525 + 1013904223
                if (self.random >> 8) % ties == 0:
                    chosen = place
        return chosen

    cdef double edge_length(self, int variable) noexcept:
        cdef Variable* own = &self.variables[variable]
        cdef vector[Cell]* column = &self.tableau.columns[variable]
        cdef size_t index, sampled = min(column.size(), EDGE_SAMPLE)
        cdef double rate, squares = 0
        cdef Cell cell
        cdef Row* row
        if own.edge == 0:
            for index in range(sampled):
                cell = column[0][index]
                row = &self.tableau.rows[cell.row]
                rate = row.entries[cell.entry].coefficient.approximately()
                rate /= row.scale.approximately()
                squares += rate * rate
            if sampled:
                squares *= <double> column.size() / sampled
            own.edge = sqrt(squares + (not own.is_slack))
        return own.edge

    cdef void pivot(self, int leaving, int side, int place) noexcept:
        """Take a variable, whose row is the work row, to its bound and out of the basis."""
        cdef Tableau* tableau = &self.tableau
        cdef Row* work = &tableau.work
        cdef int entering = work.entries[place].variable
        cdef Delta* target = &self.bounds[self.variables[leaving].bounds[side]].value
        cdef Rational rate = ratio(work.scale, work.entries[place].coefficient)
        self.variables[leaving].is_basic = False
        self.variables[entering].is_basic = True
        self.move(entering, (target[0] - self.current(leaving)[0]) * rate)
        clear_row(tableau, leaving)
        solve_work(tableau, place, leaving)
        if self.is_constant(leaving):
            work.entries[place] = work.entries.back()
            work.entries.pop_back()
            reduce(work)
        self.work += work.entries.size() * (1 + tableau.columns[entering].size())
        eliminate(tableau, entering)
        for place in range(<int> work.entries.size()):
            self.variables[work.entries[place].variable].edge = 0
        if not self.variables[entering].is_slack:
            store_work(tableau, entering)
        self.pivots += 1

    cdef void blame_row(self, int variable, int side) noexcept:
        """The bounds that the work row sums to a contradiction, by Farkas' lemma."""
        cdef Row* work = &self.tableau.work
        cdef Entry* entry
        cdef size_t index
        cdef int place = self.variables[variable].bounds[side]
        cdef Delta spare = self.current(variable)[0] - self.bounds[place].value
        spare = spare * Rational(work.scale if side == UPPER else -work.scale)
        self.reasons.clear()
        self.blame(place, work.scale, &spare)
        for index in range(work.entries.size()):
            entry = &work.entries[index]
            place = self.variables[entry.variable].bounds[
                1 - side if entry.coefficient.sign() > 0 else side
            ]
            self.blame(place, entry.coefficient, &spare)

    cdef void blame(self, int place, const Integer& coefficient, Delta* spare) noexcept:
        """Add a bound to the reasons; or an earlier, weaker one, while the row has enough to spare.

        That makes the learned clause more general, and lets the search jump further back.
        """
        cdef Bound* bound = &self.bounds[place]
        cdef Integer weight = coefficient
        cdef Delta loss
        if bound.previous != NONE and (weight.sign() > 0) == (bound.side == UPPER):
            weight = -weight
        while bound.previous != NONE:
            loss = (bound.value - self.bounds[bound.previous].value) * Rational(weight)
            if compare(loss, spare[0]) >= 0:
                break
            spare[0] = spare[0] - loss
            bound = &self.bounds[bound.previous]
        self.reasons.push_back(bound.reason)
