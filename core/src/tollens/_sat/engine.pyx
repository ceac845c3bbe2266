"""Conflict-driven clause learning: the search loop, with assumptions (Een and Sorensson, 2003)."""

cimport cython

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.compact cimport compact, compaction_due
from tollens._sat.decide cimport next_variable, reusable_level, saved_phase
from tollens._sat.heap cimport decay
from tollens._sat.insert cimport insert_clause, store
from tollens._sat.literal cimport to_signed
from tollens._sat.propagate cimport propagate
from tollens._sat.reduce cimport decay_clauses, next_reduction, reduce
from tollens._sat.restart cimport (
    GEOMETRIC, GLUE, LUBY, note_conflict, note_restart, reset_restarts, restart_due
)
from tollens._sat.simplify cimport simplify
from tollens._sat.theories cimport Queued
from tollens._sat.trail cimport DECIDED, Reason, assign, level_of, open_level
from tollens._sat.watches cimport Binary

from tollens._errors import PluginError

cdef double ACTIVITY_DECAY = 0.95
cdef int MOST_IDLE_CHECKS = 1000


@cython.final
cdef class Engine:
    def __init__(self, Budget budget, options):
        self.budget = budget
        self.state = State(options["seed"])
        self.theories = Theories(self.state)
        self.analyzer = Analyzer(self.state, self.theories)
        policies = {"glue": GLUE, "luby": LUBY, "geometric": GEOMETRIC}
        self.restarts.policy = policies[options["restarts"]]
        self.reduce_at = next_reduction(self.state)
        self.failed = []

    @property
    def variables(self):
        return self.state.variables

    cpdef int new_variable(self) except -1:
        return self.state.add_variable()

    def add_clause(self, numbers, bint removable=False):
        self.rewind()
        self.clause.clear()
        for number in numbers:
            self.clause.push_back(self.state.checked(number))
        insert_clause(self.state, self.theories, &self.clause, removable)

    cdef int add(self, int* numbers, int size) except -1:
        """Add a clause of signed numbers, at level 0."""
        cdef int index
        self.clause.clear()
        for index in range(size):
            self.clause.push_back(self.state.checked(numbers[index]))
        return insert_clause(self.state, self.theories, &self.clause, False)

    cdef int defer(self, int* numbers, int size) except -1:
        """Queue a clause of signed numbers as a lemma, which is safe at any time."""
        cdef int index
        for index in range(size):
            self.theories.queue.push_back(self.state.checked(numbers[index]))
        self.theories.queued.push_back(Queued(self.theories.queue.size(), False))
        return 0

    def truth(self, long number):
        cdef int value = self.state.trail.values[self.state.checked(number)]
        return None if value == 0 else value > 0

    def rewind(self):
        self.theories.backtrack(0)

    def solve(self, assumptions=()):
        cdef State state = self.state
        cdef bint has_theories
        cdef int step
        cdef unsigned int turns = 0
        self.rewind()
        self.assumptions.clear()
        for number in assumptions:
            self.assumptions.push_back(state.checked(number))
        self.failed = []
        self.reason = None
        self.idle_checks = 0
        reset_restarts(&self.restarts)
        while not state.refuted:
            has_theories = len(self.theories.ports) > 0
            if state.conflicting:
                self.learn()
                continue
            if (has_theories or turns & 15 == 0) and self.budget.exhausted():
                self.reason = self.budget.reason
                return None
            turns += 1
            if not self.theories.queued.empty():
                self.add_lemmas()
                continue
            propagate(state)
            if state.conflicting or has_theories and self.theories.propagate():
                continue
            if self.tend():
                continue
            step = self.decide()
            if step == REFUSED:
                return False
            if step == SATISFIED:
                self.reason = self.theories.incomplete
                return True if self.reason is None else None
        return False

    cdef int add_lemmas(self) except -1:
        """Add queued lemmas up to the first conflict, and not so many that limits go unseen."""
        cdef Theories theories = self.theories
        cdef size_t index, start, stop = min(theories.queued.size(), self.lemmas_added + 4096)
        for index in range(self.lemmas_added, stop):
            start = theories.queued[index - 1].end if index else 0
            self.clause.assign(
                theories.queue.data() + start, theories.queue.data() + theories.queued[index].end
            )
            self.lemmas_added += 1
            insert_clause(self.state, theories, &self.clause, theories.queued[index].removable)
            if self.state.conflicting or self.state.refuted:
                break
        if self.lemmas_added == theories.queued.size():
            self.lemmas_added = 0
            theories.queued.clear()
            theories.queue.clear()
            if theories.queue.capacity() > 1 << 20:
                theories.queue.shrink_to_fit()
                theories.queued.shrink_to_fit()
        return 0

    cdef int learn(self) except -1:
        cdef State state = self.state
        cdef vector[Literal]* learned = &self.analyzer.learned
        cdef Reason reason = DECIDED
        cdef Literal literal
        cdef int level = 0
        self.theories.settle_clash()
        state.counters.conflicts += 1
        for literal in state.conflict:  # a theory may notice a conflict some levels late
            level = max(level, level_of(&state.trail, literal))
        if level == 0:
            state.refuted = True
            return 0
        self.theories.backtrack(level)
        self.theories.backtrack(self.analyzer.analyze())
        state.conflicting = False
        if learned.size() > 1:
            reason = store(state, learned.data(), learned.size(), self.analyzer.glue)
        assign(&state.trail, learned[0][0], reason)
        note_conflict(&self.restarts, self.analyzer.glue)
        decay(&state.heap, ACTIVITY_DECAY)
        decay_clauses(state)
        return 0

    cdef int tend(self) except -1:
        """Do what is due between decisions. True after a restart, which may wake theories."""
        cdef State state = self.state
        if restart_due(&self.restarts):
            note_restart(&self.restarts)
            state.counters.restarts += 1
            self.theories.backtrack(reusable_level(state, self.assumptions.size()))
            return True
        if (
            state.trail.level == 0
            and state.trail.size > self.simplified_facts
            and state.counters.propagations >= self.simplify_at
        ):
            simplify(state)
            self.simplified_facts = state.trail.size
            self.simplify_at = (
                state.counters.propagations + state.arena.words.size() + state.watches.size()
            )
        if state.counters.conflicts >= self.reduce_at:
            reduce(state)
            self.reduce_at = next_reduction(state)
        elif compaction_due(&state.arena):
            compact(state)
        return False

    cdef int decide(self) except -1:
        cdef State state = self.state
        cdef Literal literal = 0
        cdef int variable
        while not literal and <size_t> state.trail.level < self.assumptions.size():
            literal = self.assumptions[state.trail.level]
            if state.trail.values[literal] < 0:
                self.failed = self.analyzer.failed_assumptions(literal)
                return REFUSED
            if state.trail.values[literal] > 0:
                open_level(&state.trail)  # empty, so that assumption i stays on level i + 1
                literal = 0
        if not literal:
            variable = next_variable(state)
            if not variable:
                return self.conclude()
            literal = self.theories.advise(saved_phase(state, variable))
        state.counters.decisions += 1
        open_level(&state.trail)
        assign(&state.trail, literal, DECIDED)
        return GO_ON

    cdef int conclude(self) except -1:
        """Every variable is assigned: the theories have the last word."""
        cdef int64_t progress = self.state.counters.propagations + self.state.counters.conflicts
        self.idle_checks = self.idle_checks + 1 if progress == self.last_progress else 0
        self.last_progress = progress
        if self.idle_checks > MOST_IDLE_CHECKS:
            raise PluginError(
                f"plugin {self.theories.last_checked}: final_check keeps asking for more, "
                "but its lemmas are already true"
            )
        return SATISFIED if self.theories.final_check() else GO_ON

    def learned_clauses(self):
        cdef State state = self.state
        cdef ClauseRef ref
        cdef Clause* clause
        cdef Binary binary
        cdef int index
        cdef Literal literal
        self.rewind()
        clauses = [[to_signed(state.trail.literals[index])] for index in range(state.trail.size)]
        for literal in range(<int> state.watches.size()):
            for binary in state.watches[literal].binaries:
                if binary.learned and literal < binary.other:
                    clauses.append([to_signed(literal), to_signed(binary.other)])
        for ref in state.arena.learned:
            clause = clause_at(&state.arena, ref)
            clauses.append([to_signed(literals_of(clause)[index]) for index in range(clause.size)])
        return [[]] if state.refuted else clauses

    def statistics(self):
        cdef dict counters = self.state.counters
        return {"variables": self.state.variables, **counters}
