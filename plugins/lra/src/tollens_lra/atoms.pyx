"""Atoms: the literals that stand for bounds, and what the bounds imply about them.

Every inequality is kept as `variable <= limit`. Its negation is `variable >= limit + step`, where
the step is 1 for an integer and delta for a real.

An equality of the input that is still open after the first propagation is defined by clauses as two
inequalities, since a conflict that needs only one half then teaches more. Any other is two bounds
when true, and when false is split into `<` or `>` only once it is in the way.
"""

cimport cython

from tollens_lra.binary cimport hand_to_engine, has_two_values_each
from tollens_lra.distances cimport take_back
from tollens_lra.domains cimport list_values
from tollens_lra.exact cimport (
    Integer, Rational, check_numbers, compare, ratio, read_rational, whole
)
from tollens_lra.ladders cimport blame_bounds, climb
from tollens_lra.paths cimport blame_path, extend_paths, map_paths
from tollens_lra.rows cimport blame_row, propagate_next_row, wake_rows
from tollens_lra.simplex cimport INFEASIBLE, LOWER, NONE, UNFINISHED, UPPER, Bound

cdef size_t LONGEST_ROW = 64  # along which bounds are propagated
cdef size_t LONGEST_BINARY_ROW = 1024
cdef int64_t FIRST_GRANT = 1000000  # of simplex work, in a problem of two-valued unknowns


@cython.final
cdef class Atoms:
    def __init__(self, Simplex simplex not None, context):
        self.simplex, self.context, self.imply = simplex, context, context.imply_lazily
        self.along_rows = context.options["lra_row_propagation"]
        self.longest_row = LONGEST_ROW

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
        return self.literal_at(variable, limit, False)

    def exactly(self, int variable, number):
        cdef Delta limit
        read_rational(number, &limit.real)
        return self.literal_at(self.simplex.known(variable), limit, True)

    def describe(self, int literal):
        if <size_t> literal >= self.by_variable.size() or self.by_variable[literal] == NONE:
            return None
        cdef Atom* atom = &self.atoms[self.by_variable[literal]]
        if atom.literal != literal:
            return None
        cdef Rational* limit = &atom.limit.real
        cdef bint is_strict = atom.limit.delta.sign() < 0
        bound = limit.numerator.to_python(), limit.denominator.to_python()
        return atom.variable, bound, "=" if atom.is_equality else "<" if is_strict else "<="

    cdef int read_limit(self, int variable, number, bint strict, Delta* limit) except -1:
        read_rational(number, &limit.real)
        limit.delta = Rational(Integer(-strict))
        if self.simplex.variables[self.simplex.known(variable)].is_integer:
            limit[0] = whole(limit.floor())
        return check_numbers()

    cdef int literal_at(self, int variable, Delta limit, bint is_equality) except 0:
        cdef Atom* atom
        cdef size_t rung
        self.ladders.resize(self.simplex.variables.size())
        for rung in range(self.first_rung(variable, limit), self.ladders[variable].rungs.size()):
            atom = &self.atoms[self.ladders[variable].rungs[rung]]
            if compare(atom.limit, limit) > 0:
                break
            if atom.is_equality == is_equality:
                return atom.literal
        cdef int literal = self.context.new_literal()
        self.add(literal, variable, limit, is_equality)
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
        ladder.has_equality |= is_equality
        self.context.watch(literal)
        self.context.choose_phase(literal)
        if is_equality and self.context.level == 0:
            self.unseen.push_back(index)
            self.context.wake()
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

    cdef int place(self, int variable, int side) noexcept:
        return self.simplex.variables[variable].bounds[side]

    cdef int place_then(self, int variable, int side, Cause cause) noexcept:
        cdef int place = self.place(variable, side)
        while place >= cause.bounds:
            place = self.simplex.bounds[place].previous
        return place

    cdef bint touches(self, Atom* atom, int place) noexcept:
        return place != NONE and compare(self.simplex.bounds[place].value, atom.limit) == 0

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
        take_back(&self.paths.distances, self.propagated)

    def phase(self, int variable):
        """The sign that the present values satisfy, which costs the simplex nothing."""
        if self.is_deferring:
            return None
        cdef Atom* atom = &self.atoms[self.by_variable[variable]]
        cdef int order = compare(self.simplex.current(atom.variable)[0], atom.limit)
        if order > 0 and not atom.is_equality and self.simplex.variables[atom.variable].is_integer:
            if (self.simplex.current(atom.variable)[0] - atom.limit).approximately() < 0.5:
                order = 0  # a branch goes to the nearer side first
        return (order == 0 if atom.is_equality else order <= 0) == (atom.literal > 0)

    def propagate(self, list literals):
        cdef int literal, index
        self.ladders.resize(self.simplex.variables.size())
        for literal in literals:
            index = self.by_variable[abs(literal)]
            if not self.atoms[index].truth:
                self.settle(index, literal == self.atoms[index].literal)
                if not self.enforce(index):
                    self.report()
                    return
        if self.scopes.empty() and self.simplex.variables.size() > self.surveyed:
            self.survey()
        cdef size_t settled = self.trail.size()
        if not self.draw_consequences():
            return
        for index in self.unseen:
            if not self.atoms[index].truth:
                self.split(index)
        self.unseen.clear()
        for index in self.unlisted:
            list_values(self, index)
        for index in self.blocking:
            if not self.atoms[index].is_listed:
                self.split(index)
        self.unlisted.clear()
        self.blocking.clear()
        if self.trail.size() > settled:
            self.context.wake()  # Boolean propagation is cheaper than pivoting, so it goes first
        elif self.is_binary:
            self.check_if_affordable()
        else:
            self.check()

    cdef void settle(self, int index, bint holds) noexcept:
        cdef Atom* atom = &self.atoms[index]
        atom.truth = 1 if holds else -1
        self.ladders[atom.variable].open -= 1
        self.trail.push_back(index)
        if atom.is_equality and not holds and not atom.was_false:
            atom.was_false = True
            self.unlisted.push_back(index)

    cdef bint enforce(self, int index) noexcept:
        """Assert what a settled atom says. False if bounds cross."""
        cdef Atom* atom = &self.atoms[index]
        cdef int variable = atom.variable, lower, upper
        if atom.is_defined:
            return True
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

    cdef bint draw_consequences(self) except -1:
        """Imply atoms from the new bounds, to a fixed point. False after a conflict."""
        cdef Bound* bound
        cdef Ladder* ladder
        cdef Cause cause
        while self.propagated < self.simplex.bounds.size() or not self.rows.empty():
            if self.propagated == self.simplex.bounds.size():
                if not propagate_next_row(self):
                    return False
                continue
            bound = &self.simplex.bounds[self.propagated]
            ladder = &self.ladders[bound.variable]
            self.propagated += 1
            if ladder.open or ladder.has_equality:
                cause = Cause(OWN_BOUND, bound.side, self.propagated)
                if not climb(self, bound.variable, bound.side, bound.value, bound.previous, cause):
                    return False
            if not self.paths.cells.empty():
                if not extend_paths(self, self.propagated - 1):
                    return False
            elif self.along_rows:
                wake_rows(self, bound.variable, bound.side)
        return True

    def explain(self, int literal, size_t token):
        cdef Atom* atom = &self.atoms[self.by_variable[abs(literal)]]
        cdef Cause cause = self.causes[token]
        self.simplex.reasons.clear()
        if cause.source == OWN_BOUND:
            blame_bounds(self, atom.variable, cause)
        elif cause.source == PATH:
            blame_path(self, atom.variable, cause)
        elif literal == atom.literal:
            blame_row(self, atom.variable, atom.limit + self.step(atom.variable), cause)
        else:
            blame_row(self, atom.variable, atom.limit, cause)
        check_numbers()
        return self.simplex.conflict()

    def check(self):
        self.is_deferring = False
        return self.simplex.check() or self.report()

    cdef bint report(self) except -1:
        """Hand the simplex's reasons to the engine as a conflict, and return False."""
        check_numbers()
        self.context.conflict(self.simplex.conflict())
        return False

    # Choosing methods.

    cdef int survey(self) except -1:
        """Suit the methods to the problem; again only when it has grown by a fair part."""
        cdef int count = self.simplex.variables.size()
        self.surveyed = count + count // 8
        if self.along_rows and map_paths(self):
            self.propagated = 0
        self.is_deferring = False
        self.is_binary = self.along_rows and has_two_values_each(self.simplex)
        self.longest_row = LONGEST_BINARY_ROW if self.is_binary else LONGEST_ROW
        if self.is_binary:
            hand_to_engine(self)
        return 0

    cdef int check_if_affordable(self) except -1:
        """After a first grant, the simplex gets only a share of the effort spent on propagation.

        It is kept for what counting refutes and clauses cannot, as with pigeons in holes.
        """
        cdef int64_t allowed = FIRST_GRANT + self.effort // 2
        if self.simplex.work + (FIRST_GRANT if self.is_deferring else 0) > allowed:
            self.is_deferring = True
            return 0
        cdef int answer = self.simplex.check_until(allowed)
        self.is_deferring = answer == UNFINISHED
        if answer == INFEASIBLE:
            self.report()
        return 0

    # Disequalities.

    cdef void note_blocking(self, int index) noexcept:
        cdef Atom* atom = &self.atoms[index]
        if not atom.is_split and self.simplex.variables[atom.variable].is_integer:
            self.blocking.push_back(index)

    cdef int split(self, int index) except -1:
        cdef Atom atom = self.atoms[index]
        if not atom.is_split:
            below = self.literal_at(atom.variable, atom.limit - self.step(atom.variable), False)
            above = -self.literal_at(atom.variable, atom.limit, False)
            self.context.lemma([atom.literal, below, above])
            if atom.truth >= 0 or self.context.level:
                self.context.lemma([-atom.literal, -below])
                self.context.lemma([-atom.literal, -above])
                self.atoms[index].is_defined = True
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
