"""The general simplex of Dutertre and de Moura (2006), over exact delta-rationals.

A variable is an unknown, or a slack defined as a sum of unknowns. The tableau holds only the rows
of basic unknowns. A slack's row and value follow from its definition when they are needed, so a
constraint that is not violated costs a pivot nothing.

Invariant: between checks, the values satisfy the first `checked` bounds.
"""

cimport cython
from libc.math cimport hypot
from libc.stdint cimport INT64_MAX

from tollens_lra.differences cimport add_edge, sweep
from tollens_lra.exact cimport Rational, Sum, check_numbers, compare, ratio, read_rational, whole
from tollens_lra.pivots cimport load_row, repair
from tollens_lra.tableau cimport Cell, Row, add_column, push_entry

from fractions import Fraction

cdef size_t EDGES_PER_POLL = 64
cdef size_t FEW_EDGES = 16  # are not worth a sweep over the whole graph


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
            found = repair(self, most_work)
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

    def row(self, int variable):
        if not self.variables[self.known(variable)].is_basic:
            return 1, {variable: 1}
        load_row(self, variable)
        return self.tableau.work.scale.to_python(), python_sum(&self.tableau.work.entries)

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
