"""Conflict analysis: learn the first-UIP clause (Zhang et al., 2001), then drop the literals that
the others imply (Sorensson and Biere, 2009).

A theory may add variables while it explains, so no pointer into the state is held across `reason`.
"""

cimport cython

from tollens._sat.arena cimport LEARNED, clause_at, literals_of
from tollens._sat.heap cimport bump
from tollens._sat.literal cimport negated, to_signed, variable_of
from tollens._sat.reduce cimport CORE_GLUE
from tollens._sat.trail cimport (
    BY_BINARY, BY_CLAUSE, BY_THEORY, DECIDED, Origin, Reason, detail_of, kind_of, level_of
)

cdef enum:
    SEEN = 1
    REDUNDANT = 2
    NEEDED = 3
    DEEPEST = 500


@cython.final
cdef class Analyzer:
    def __init__(self, State state, Theories theories):
        self.state = state
        self.theories = theories

    cdef int analyze(self) except -1:
        """Fill `learned` from a conflict that reaches the current level; return where to jump."""
        cdef size_t index, highest = 1
        self.marks.resize(self.state.variables + 1)
        if self.levels.size() <= <size_t> self.state.trail.level:
            self.levels.resize(self.state.trail.level + 1)
        self.resolve_to_first_uip()
        if self.state.settings.minimization:
            self.minimize()
        self.clear_marks()
        self.glue = max(1, self.summarize_levels())
        self.state.counters.learned_literals += self.learned.size()
        if self.learned.size() == 1:
            return 0
        for index in range(2, self.learned.size()):
            if (
                level_of(&self.state.trail, self.learned[index])
                > level_of(&self.state.trail, self.learned[highest])
            ):
                highest = index
        self.learned[1], self.learned[highest] = self.learned[highest], self.learned[1]
        return level_of(&self.state.trail, self.learned[1])

    cdef int resolve_to_first_uip(self) except -1:
        cdef State state = self.state
        cdef Span span = Span(state.conflict.data(), state.conflict.size())
        cdef int position = state.trail.size, unresolved = 0, index, variable, level
        cdef Literal literal
        cdef Reason reason
        self.learned.assign(1, 0)
        while True:
            for index in range(span.size):
                variable = variable_of(span.literals[index])
                level = state.trail.origins[variable].level
                if self.marks[variable] or level == 0:
                    continue
                self.mark(variable, SEEN)
                bump(&state.heap, variable)
                if level == state.trail.level:
                    unresolved += 1
                else:
                    self.learned.push_back(span.literals[index])
            position -= 1
            while not self.marks[variable_of(state.trail.literals[position])]:
                position -= 1
            literal = state.trail.literals[position]
            unresolved -= 1
            if unresolved == 0:
                self.learned[0] = negated(literal)
                return 0
            self.reason(literal, &span)
            reason = state.trail.origins[variable_of(literal)].reason
            if kind_of(reason) == BY_CLAUSE:
                self.note_use(clause_at(&state.arena, detail_of(reason)))

    cdef inline int reason(self, Literal literal, Span* span) except -1:
        cdef Reason reason = self.state.trail.origins[variable_of(literal)].reason
        cdef Clause* clause
        if kind_of(reason) == BY_BINARY:
            self.binary_reason = detail_of(reason)
            span[0] = Span(&self.binary_reason, 1)
            return 0
        if kind_of(reason) == BY_THEORY:
            reason = self.theories.explain(literal)
        clause = clause_at(&self.state.arena, detail_of(reason))
        span[0] = Span(literals_of(clause), clause.size)
        return 0

    cdef inline void note_use(self, Clause* clause) noexcept:
        cdef int index, glue = -1
        cdef LevelSummary* level
        if not clause.flags & LEARNED:
            return
        clause.activity += self.state.clause_increment
        clause.grace = 2
        if clause.glue > CORE_GLUE:
            self.stamp += 1
            for index in range(clause.size):
                level = &self.levels[level_of(&self.state.trail, literals_of(clause)[index])]
                if level.stamp != self.stamp:
                    level.stamp = self.stamp
                    glue += 1
                    if glue == clause.glue:
                        return
            clause.glue = max(glue, 1)

    cdef int summarize_levels(self) noexcept:
        """Count the levels of the learned clause, apart from the asserting literal's."""
        cdef size_t index
        cdef int count = 0
        cdef Origin* origin
        cdef LevelSummary* level
        self.stamp += 1
        for index in range(1, self.learned.size()):
            origin = &self.state.trail.origins[variable_of(self.learned[index])]
            level = &self.levels[origin.level]
            if level.stamp != self.stamp:
                level[0] = LevelSummary(self.stamp, 0, origin.position)
                count += 1
            level.count += 1
            level.earliest = min(level.earliest, origin.position)
        return count

    cdef int minimize(self) except -1:
        cdef size_t index, kept = 1
        self.summarize_levels()
        for index in range(1, self.learned.size()):
            if not self.is_redundant(self.learned[index], 0):
                self.learned[kept] = self.learned[index]
                kept += 1
        self.state.counters.minimized_literals += self.learned.size() - kept
        self.learned.resize(kept)
        return 0

    cdef int is_redundant(self, Literal literal, int depth) except -1:
        """Whether the rest of the learned clause, all false, makes this literal false."""
        cdef int variable = variable_of(literal), index
        cdef Origin origin = self.state.trail.origins[variable]
        cdef LevelSummary* level = &self.levels[origin.level]
        cdef Span span
        cdef bint redundant = True
        if origin.level == 0:
            return True
        if depth and self.marks[variable]:
            return self.marks[variable] != NEEDED
        # An implied literal depends on an earlier one of its own level, so the clause needs one.
        if level.stamp != self.stamp or origin.position <= level.earliest:
            return False
        if kind_of(origin.reason) == DECIDED or depth > DEEPEST:
            return False
        self.reason(negated(literal), &span)
        if kind_of(origin.reason) == BY_BINARY:
            redundant = self.is_redundant(span.literals[0], depth + 1)
        else:
            origin = self.state.trail.origins[variable]
            for index in range(span.size):
                literal = literals_of(clause_at(&self.state.arena, detail_of(origin.reason)))[index]
                if variable_of(literal) != variable and not self.is_redundant(literal, depth + 1):
                    redundant = False
                    break
        if depth:
            self.mark(variable, REDUNDANT if redundant else NEEDED)
        return redundant

    cdef list failed_assumptions(self, Literal refused):
        """The assumptions that, with `refused`, contradict the clauses."""
        cdef State state = self.state
        cdef list failed = [to_signed(refused)]
        cdef int position, index, variable
        cdef Literal literal
        cdef Span span
        if level_of(&state.trail, refused) == 0:
            return failed
        self.marks.resize(state.variables + 1)
        self.mark(variable_of(refused), SEEN)
        for position in range(state.trail.size - 1, state.trail.starts[0] - 1, -1):
            literal = state.trail.literals[position]
            if not self.marks[variable_of(literal)]:
                continue
            if kind_of(state.trail.origins[variable_of(literal)].reason) == DECIDED:
                failed.append(to_signed(literal))
                continue
            self.reason(literal, &span)
            for index in range(span.size):
                variable = variable_of(span.literals[index])
                if not self.marks[variable]:
                    self.mark(variable, SEEN)
        self.clear_marks()
        return failed

    cdef inline int mark(self, int variable, int mark) except -1:
        self.marks[variable] = mark
        self.marked.push_back(variable)
        return 0

    cdef int clear_marks(self) except -1:
        cdef int variable
        for variable in self.marked:
            self.marks[variable] = 0
        self.marked.clear()
        return 0
