"""Atoms: the literals that stand for bounds, and what the bounds imply about them.

Every inequality is kept as `variable <= limit`. Its negation is `variable >= limit + step`, where
the step is 1 for an integer and delta for a real. A false equality is no bound: it is split into
`<` or `>` only once it is in the way.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from tollens_lra.exact cimport (
    Delta, Integer, Rational, Sum, check_numbers, compare, ratio, read_rational, whole
)
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Bound, Simplex, Use
from tollens_lra.tableau cimport Entry

cdef size_t LONGEST_ROW = 64  # along which bounds are propagated


cdef struct Atom:
    Delta limit
    int variable, literal
    char is_equality, is_split
    signed char truth  # 1, -1, or 0 while it is open


cdef struct Ladder:  # the atoms of one variable
    vector[int] rungs  # by rising limit
    int open
    char[2] is_queued  # by side: its definition waits to bound it there


cdef struct Cause:  # of an implication
    int row  # the slack whose definition gave a bound; or NONE, for the variable's own bounds
    int sides  # a bit for each side of the row, or of the variable, that was used
    int bounds  # how many there were


cdef struct Scope:
    size_t trail, causes, disequalities


@cython.final
cdef class Atoms:
    cdef Simplex simplex
    cdef object context, imply
    cdef vector[Atom] atoms
    cdef vector[int] by_variable  # of the SAT engine: the atom, or NONE
    cdef vector[Ladder] ladders
    cdef vector[int] trail  # the atoms that are not open
    cdef vector[Cause] causes
    cdef vector[int] disequalities
    cdef vector[Scope] scopes
    cdef size_t propagated  # this many bounds have had their consequences drawn
    cdef vector[int] queue  # of rows, each as 2 * slack + side
    cdef vector[int] blocking  # false equalities that touch an integer's bound
    cdef int64_t implied
    cdef bint along_rows
    cdef readonly int64_t splits

    def __init__(self, Simplex simplex not None, context):
        self.simplex, self.context, self.imply = simplex, context, context.imply_lazily
        self.along_rows = context.options["lra_row_propagation"]

    # Making atoms.

    def add_equality(self, int literal, int variable, number):
        cdef Delta limit
        read_rational(number, &limit.real)
        self.add(literal, self.simplex.known(variable), limit, True)

    def add_upper(self, int literal, int variable, number, bint strict):
        cdef Delta limit
        self.read_limit(variable, number, strict, &limit)
        self.add(literal, variable, limit, False)

    def at_most(self, int variable, number, bint strict):
        cdef Delta limit
        self.read_limit(variable, number, strict, &limit)
        return self.upper_literal(variable, limit)

    cdef int read_limit(self, int variable, number, bint strict, Delta* limit) except -1:
        read_rational(number, &limit.real)
        limit.delta = Rational(Integer(-strict))
        if self.simplex.variables[self.simplex.known(variable)].is_integer:
            limit[0] = whole(limit.floor())
        return check_numbers()

    cdef int upper_literal(self, int variable, Delta limit) except 0:
        cdef Atom* atom
        cdef size_t rung
        self.ladders.resize(self.simplex.variables.size())
        for rung in range(self.first_rung(variable, limit), self.ladders[variable].rungs.size()):
            atom = &self.atoms[self.ladders[variable].rungs[rung]]
            if compare(atom.limit, limit) > 0:
                break
            if not atom.is_equality:
                return atom.literal
        cdef int literal = self.context.new_literal()
        self.add(literal, variable, limit, False)
        return literal

    cdef int add(self, int literal, int variable, const Delta& limit, bint is_equality) except -1:
        cdef int index = self.atoms.size()
        self.atoms.resize(index + 1)
        cdef Atom* atom = &self.atoms.back()
        atom.limit, atom.variable, atom.literal = limit, variable, literal
        atom.is_equality = is_equality
        if self.by_variable.size() <= <size_t> abs(literal):
            self.by_variable.resize(abs(literal) + 1, NONE)
        self.by_variable[abs(literal)] = index
        self.ladders.resize(self.simplex.variables.size())
        cdef Ladder* ladder = &self.ladders[variable]
        ladder.rungs.insert(ladder.rungs.begin() + self.first_rung(variable, limit), index)
        ladder.open += 1
        self.context.watch(literal)
        self.context.choose_phase(literal)
        return 0

    cdef size_t first_rung(self, int variable, const Delta& value) noexcept:
        """The place of the first atom whose limit is at least this value."""
        cdef vector[int]* rungs = &self.ladders[variable].rungs
        cdef size_t low = 0, high = rungs.size(), middle
        while low < high:
            middle = (low + high) // 2
            if compare(self.atoms[rungs[0][middle]].limit, value) < 0:
                low = middle + 1
            else:
                high = middle
        return low

    cdef Delta step(self, int variable) noexcept:
        if self.simplex.variables[variable].is_integer:
            return whole(Integer(1))
        return Delta(Rational(), Rational(Integer(1)))

    # Following the search.

    def push(self):
        self.scopes.push_back(
            Scope(self.trail.size(), self.causes.size(), self.disequalities.size())
        )
        self.simplex.push()

    def pop(self, size_t count):
        cdef Scope scope = self.scopes[self.scopes.size() - count]
        cdef Atom* atom
        self.scopes.resize(self.scopes.size() - count)
        while self.trail.size() > scope.trail:
            atom = &self.atoms[self.trail.back()]
            atom.truth = 0
            self.ladders[atom.variable].open += 1
            self.trail.pop_back()
        self.causes.resize(scope.causes)
        self.disequalities.resize(scope.disequalities)
        self.simplex.pop(count)
        self.propagated = min(self.propagated, self.simplex.bounds.size())

    def phase(self, int variable):
        """The sign that the present values satisfy, which costs the simplex nothing."""
        cdef Atom* atom = &self.atoms[self.by_variable[variable]]
        cdef int order = compare(self.simplex.current(atom.variable)[0], atom.limit)
        return (order == 0 if atom.is_equality else order <= 0) == (atom.literal > 0)

    def propagate(self, list literals):
        cdef int literal, index
        cdef int64_t implied = self.implied
        self.ladders.resize(self.simplex.variables.size())
        for literal in literals:
            index = self.by_variable[abs(literal)]
            if not self.atoms[index].truth:
                self.settle(index, literal == self.atoms[index].literal)
                if not self.enforce(index):
                    return self.report()
        if not self.draw_consequences():
            return
        while not self.blocking.empty():
            index = self.blocking.back()
            self.blocking.pop_back()
            self.split(index)
        if self.implied > implied:
            self.context.wake()  # Boolean propagation is cheaper than pivoting, so it goes first
        else:
            self.check()

    cpdef bint check(self) except -1:
        try:
            if self.simplex.check():
                return True
        except BaseException:
            self.context.wake()  # a later search must finish this check before it decides
            raise
        self.report()
        return False

    cdef report(self):
        check_numbers()
        self.context.conflict(self.simplex.conflict())

    cdef inline void settle(self, int index, bint holds) noexcept:
        self.atoms[index].truth = 1 if holds else -1
        self.ladders[self.atoms[index].variable].open -= 1
        self.trail.push_back(index)

    cdef bint enforce(self, int index) except -1:
        """Assert what a settled atom says. False if bounds cross."""
        cdef Atom* atom = &self.atoms[index]
        cdef int variable = atom.variable, lower, upper
        if atom.truth > 0:
            return self.simplex.assert_bound(variable, UPPER, atom.limit, atom.literal) and (
                not atom.is_equality
                or self.simplex.assert_bound(variable, LOWER, atom.limit, atom.literal)
            )
        if not atom.is_equality:
            return self.simplex.assert_bound(
                variable, LOWER, atom.limit + self.step(variable), -atom.literal
            )
        self.disequalities.push_back(index)
        lower, upper = self.place(variable, LOWER), self.place(variable, UPPER)
        if self.touches(atom, lower) and self.touches(atom, upper):
            self.simplex.reasons.assign(1, -atom.literal)
            self.simplex.reasons.push_back(self.simplex.bounds[lower].reason)
            self.simplex.reasons.push_back(self.simplex.bounds[upper].reason)
            return False
        if self.touches(atom, lower) or self.touches(atom, upper):
            self.note_blocking(index)
        return True

    cdef inline int place(self, int variable, int side) noexcept:
        return self.simplex.variables[variable].bounds[side]

    cdef inline bint touches(self, Atom* atom, int place) noexcept:
        return place != NONE and compare(self.simplex.bounds[place].value, atom.limit) == 0

    # Disequalities.

    cdef void note_blocking(self, int index) noexcept:
        cdef Atom* atom = &self.atoms[index]
        if not atom.is_split and self.simplex.variables[atom.variable].is_integer:
            self.blocking.push_back(index)

    cdef int split(self, int index) except -1:
        cdef Atom atom = self.atoms[index]
        if not atom.is_split:
            below = self.upper_literal(atom.variable, atom.limit - self.step(atom.variable))
            above = -self.upper_literal(atom.variable, atom.limit)
            self.context.lemma([atom.literal, below, above])
            self.atoms[index].is_split = True
            self.splits += 1
        return 0

    def split_violated(self):
        cdef int index
        cdef bint found = False
        for index in self.disequalities:
            if compare(
                self.simplex.current(self.atoms[index].variable)[0], self.atoms[index].limit
            ) == 0:
                self.split(index)
                found = True
        return found

    def forbidden_deltas(self):
        """The choices of delta at which a disequality would fail, as pairs of integers."""
        cdef Delta gap
        cdef Rational root
        cdef int index
        found = set()
        for index in self.disequalities:
            gap = self.simplex.current(self.atoms[index].variable)[0] - self.atoms[index].limit
            if gap.real.sign() * gap.delta.sign() < 0:
                root = gap.real * ratio(-gap.delta.denominator, gap.delta.numerator)
                found.add((root.numerator.to_python(), root.denominator.to_python()))
        return found

    # Implications.

    cdef bint draw_consequences(self) except -1:
        """Imply atoms from the new bounds, to a fixed point. False after a conflict."""
        cdef Bound* bound
        cdef Use use
        cdef int variable, side, row
        while True:
            if self.propagated < self.simplex.bounds.size():
                bound = &self.simplex.bounds[self.propagated]
                variable, side = bound.variable, bound.side
                if not self.climb(variable, side, bound.value, NONE, side):
                    return False
                if self.along_rows:
                    self.enqueue(variable, 1 - side)
                    for use in self.simplex.uses[variable]:
                        self.enqueue(use.slack, side if use.is_positive else 1 - side)
                self.propagated += 1
            elif self.queue.empty():
                return True
            else:
                row, side = self.queue.back() >> 1, self.queue.back() & 1
                self.queue.pop_back()
                self.ladders[row].is_queued[side] = False
                if not self.propagate_row(row, side):
                    return False

    cdef inline void enqueue(self, int row, int side) noexcept:
        if not self.ladders[row].is_queued[side]:
            if 0 < self.simplex.definitions[row].size() <= LONGEST_ROW:
                self.ladders[row].is_queued[side] = True
                self.queue.push_back(2 * row + side)

    cdef bint propagate_row(self, int row, int side) except -1:
        """Take a slack's definition to its extreme on one side.

        That bounds the slack, and what room its opposite bound leaves bounds each unknown.
        """
        cdef vector[Entry]* entries = &self.simplex.definitions[row]
        cdef int opposite = self.place(row, 1 - side), unbounded = NONE, index, place, own
        cdef Entry* entry
        cdef Sum total
        cdef Delta room, limit
        if opposite == NONE and not self.ladders[row].open:
            return True
        for index in range(<int> entries.size()):
            entry = &entries[0][index]
            if self.place(entry.variable, side_of(entry, side)) == NONE:
                if unbounded != NONE or opposite == NONE:
                    return True
                unbounded = index
        if unbounded != NONE and not self.ladders[entries[0][unbounded].variable].open:
            return True
        for index in range(<int> entries.size()):
            entry = &entries[0][index]
            if index != unbounded:
                place = self.place(entry.variable, side_of(entry, side))
                total.add(entry.coefficient, self.simplex.bounds[place].value)
        room = total.total()
        if unbounded == NONE and not self.derive(row, side, room, row, side):
            return False
        if opposite == NONE:
            return True
        room = self.simplex.bounds[opposite].value - room
        for index in range(<int> entries.size()):
            entry = &entries[0][index]
            if self.ladders[entry.variable].open and (unbounded == NONE or unbounded == index):
                own = side_of(entry, side)
                limit = room * ratio(Integer(1), entry.coefficient)
                if unbounded == NONE:
                    limit = limit + self.simplex.bounds[self.place(entry.variable, own)].value
                if not self.derive(entry.variable, 1 - own, limit, row, side):
                    return False
        return True

    cdef bint derive(self, int variable, int side, Delta limit, int row, int row_side) except -1:
        """A row gives this bound. It is not kept, but the atoms that it decides are implied."""
        cdef int place = self.place(variable, side), outward = 1 if side == UPPER else -1
        cdef Cause cause
        if self.simplex.variables[variable].is_integer:
            limit = whole(limit.floor() if side == UPPER else limit.ceiling())
        else:  # only whether it is strict can matter to an atom
            limit.delta = Rational(Integer(limit.delta.sign()))
        if place != NONE and outward * compare(limit, self.simplex.bounds[place].value) >= 0:
            return True
        place = self.place(variable, 1 - side)
        if place != NONE and outward * compare(limit, self.simplex.bounds[place].value) < 0:
            check_numbers()
            cause = Cause(row, 1 << row_side, self.simplex.bounds.size())
            self.context.conflict(
                [self.simplex.bounds[place].reason, *self.reasons(variable, cause)]
            )
            return False
        return self.climb(variable, side, limit, row, row_side)

    cdef bint climb(self, int variable, int side, Delta value, int row, int row_side) except -1:
        """Imply the atoms that a new bound decides and that no earlier one did."""
        cdef vector[int]* rungs = &self.ladders[variable].rungs
        cdef int place = self.place(variable, side), outward = 1 if side == UPPER else -1
        cdef int rung, index, order
        cdef Cause cause = Cause(row, 1 << row_side, self.simplex.bounds.size())
        cdef Atom* atom
        if row == NONE:
            place = self.simplex.bounds[self.propagated].previous
            cause.bounds = self.propagated + 1  # the weakest bound that will do is the best reason
        rung = self.first_rung(variable, value)
        if side == LOWER:
            while rung < <int> rungs.size():
                if compare(self.atoms[rungs[0][rung]].limit, value) > 0:
                    break
                rung += 1
            rung -= 1
        while 0 <= rung < <int> rungs.size():
            index = rungs[0][rung]
            atom = &self.atoms[index]
            rung += outward
            if place != NONE:
                if outward * compare(atom.limit, self.simplex.bounds[place].value) > 0:
                    break
            order = compare(atom.limit, value)
            if not atom.is_equality:
                if (order or side == UPPER) and not self.conclude(index, side == UPPER, cause):
                    return False
            elif order:
                if not self.conclude(index, False, cause):
                    return False
            elif row == NONE and self.touches(atom, self.place(variable, 1 - side)):
                if not self.conclude(index, True, Cause(NONE, 3, self.simplex.bounds.size())):
                    return False
            elif atom.truth < 0:
                self.note_blocking(index)
        return True

    cdef bint conclude(self, int index, bint holds, Cause cause) except -1:
        cdef Atom* atom = &self.atoms[index]
        if atom.truth == (1 if holds else -1):
            return True
        check_numbers()
        self.causes.push_back(cause)
        if not self.imply(atom.literal if holds else -atom.literal, self.causes.size() - 1):
            return False
        self.implied += 1
        self.settle(index, holds)
        # A bound that follows from the variable's own bounds or definition adds nothing.
        if cause.row == NONE or cause.row == atom.variable or self.enforce(index):
            return True
        self.report()
        return False

    def explain(self, int literal, size_t token):
        return self.reasons(self.atoms[self.by_variable[abs(literal)]].variable, self.causes[token])

    cdef list reasons(self, int variable, Cause cause):
        cdef int side = UPPER if cause.sides == 1 << UPPER else LOWER
        cdef list found = []
        cdef Entry* entry
        cdef size_t index
        if cause.row == NONE:
            found.append(self.reason_then(variable, side, cause))
            if cause.sides == 3:
                found.append(self.reason_then(variable, UPPER, cause))
            return found
        if variable != cause.row:
            found.append(self.reason_then(cause.row, 1 - side, cause))
        for index in range(self.simplex.definitions[cause.row].size()):
            entry = &self.simplex.definitions[cause.row][index]
            if entry.variable != variable:
                found.append(self.reason_then(entry.variable, side_of(entry, side), cause))
        return found

    cdef int reason_then(self, int variable, int side, Cause cause) noexcept:
        cdef int place = self.place(variable, side)
        while place >= cause.bounds:
            place = self.simplex.bounds[place].previous
        return self.simplex.bounds[place].reason


cdef inline int side_of(Entry* entry, int side) noexcept:
    """The bound of an entry's variable that takes the sum to this side."""
    return side if entry.coefficient.sign() > 0 else 1 - side
