"""Conflict-driven clause learning: the search loop, with assumptions (Een and Sorensson, 2003)."""

cimport cython
from cpython.time cimport monotonic
from libc.stdint cimport INT64_MAX

from tollens._sat.ablation cimport are_asleep, wake_all, widen_conflict
from tollens._sat.arena cimport GARBAGE, Clause, ClauseRef, allocate, clause_at, literals_of
from tollens._sat.compact cimport compact, compaction_due
from tollens._sat.decide cimport decide_eliminated, next_variable, phase_of, reusable_level
from tollens._sat.edit cimport is_garbage, note_derived
from tollens._sat.heap cimport bump, decay
from tollens._sat.insert cimport insert_clause, store
from tollens._sat.journal cimport signed_list
from tollens._sat.literal cimport negated, to_signed, variable_of
from tollens._sat.lookahead cimport best_split
from tollens._sat.mode cimport ALTERNATE, FOCUSED, STABLE, reset_mode, switch_due, switch_mode
from tollens._sat.outbox cimport offer, take
from tollens._sat.phases cimport forget_target, note_consistent_trail
from tollens._sat.propagate cimport propagate
from tollens._sat.reduce cimport decay_clauses, next_reduction, reduce
from tollens._sat.rephase cimport rephase
from tollens._sat.restart cimport (
    GEOMETRIC, GLUE, LUBY, note_conflict, note_restart, reset_restarts, restart_due
)
from tollens._sat.simplify cimport simplify
from tollens._sat.state cimport ELIMINATED
from tollens._sat.theories cimport EXTENSION, NO_THEORY, Queued
from tollens._sat.trail cimport (
    BY_CLAUSE, DECIDED, Reason, assign, level_of, open_level, reason_of
)
from tollens._sat.watches cimport Binary

from tollens._errors import PluginError

cdef double FOCUSED_DECAY = 0.95, STABLE_DECAY = 0.97
cdef int MOST_IDLE_CHECKS = 1000
cdef int LONGEST_JUMP = 100  # levels


@cython.final
cdef class Engine:
    def __init__(self, Budget budget, options):
        self.budget = budget
        self.state = State(options)
        self.theories = Theories(self.state)
        self.analyzer = Analyzer(self.state, self.theories)
        self.inprocessor = Inprocessor(self.state, budget)
        modes = {"alternate": ALTERNATE, "focused": FOCUSED, "stable": STABLE}
        self.mode.allowed = modes[options["search_mode"]]
        policies = {"glue": GLUE, "luby": LUBY, "geometric": GEOMETRIC}
        self.restarts[0].policy = policies[options["restarts"]]
        self.restarts[0].unit = 1 + self.state.settings.upkeep_interval // 10
        self.restarts[1].policy = LUBY
        self.restarts[1].unit = 1 + self.state.settings.upkeep_interval // 2
        self.reduce_at = next_reduction(self.state)
        self.failed = []

    def restrict(self, **rules):
        cdef dict known = self.theories.rules
        if unknown := rules.keys() - known.keys():
            raise ValueError(f"the search has no rule {min(unknown)}")
        self.theories.rules = known | rules

    def prove(self, write, bint annotated):
        cdef Journal journal = self.open_journal()
        journal.write, journal.annotated = write, annotated

    def observe(self, report):
        self.open_journal().report = report

    cdef Journal open_journal(self):
        cdef State state = self.state
        if state.journal is None:
            state.journal = Journal()
            state.journal.trail, state.journal.arena = &state.trail, &state.arena
            state.journal.plugins = self.theories.names
        return state.journal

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
        self.admit(removable, NO_THEORY)

    cdef int add(self, int* numbers, int size) except -1:
        """Add a clause of signed numbers, at level 0."""
        cdef int index
        self.clause.clear()
        for index in range(size):
            self.clause.push_back(self.state.checked(numbers[index]))
        return self.admit(False, NO_THEORY)

    cdef inline int admit(self, bint removable, int source) except -1:
        cdef State state = self.state
        if state.journal is not None and source != EXTENSION:
            state.journal.given(self.clause.data(), self.clause.size(), source)
        if state.refuted:
            return 0
        if not removable:
            state.given_literals += self.clause.size()
        return insert_clause(state, self.theories, &self.clause, removable)

    cdef int defer(self, int* numbers, int size) except -1:
        """Queue a clause of signed numbers as a lemma, which is safe at any time."""
        cdef int index
        for index in range(size):
            self.theories.queue.push_back(self.state.checked(numbers[index]))
        self.theories.queued.push_back(
            Queued(self.theories.queue.size(), False, self.theories.speaker)
        )
        return 0

    def truth(self, long number):
        cdef int value = self.state.trail.values[self.state.checked(number)]
        return None if value == 0 else value > 0

    def rewind(self):
        if self.state.trail.level:
            self.restart(0)

    def solve(self, assumptions=(), conflicts=None):
        cdef State state = self.state
        self.rewind()
        self.assumptions.clear()
        for number in assumptions:
            self.assumptions.push_back(state.checked(number))
            self.theories.freeze(variable_of(self.assumptions.back()))
        self.begin_check()
        try:
            answer = self.search(
                INT64_MAX if conflicts is None else state.counters.conflicts + conflicts
            )
            if state.journal is not None:
                state.journal.catch_up()
                if answer is False:
                    state.journal.refuted(self.failed)
            return answer
        finally:
            if state.journal is not None:
                state.journal.flush()

    cdef int begin_check(self) except -1:
        """Each check starts its schedules afresh, so that an easy one pays for none of them."""
        cdef State state = self.state
        self.failed = []
        self.reason = None
        self.idle_checks = 0
        self.pause_at = 0
        reset_restarts(&self.restarts[0])
        reset_restarts(&self.restarts[1])
        reset_mode(&self.mode, &state.counters, state.settings.upkeep_interval)
        state.phases.target_size = state.phases.best_size = 0
        self.rephasings = 0
        self.rephase_at = state.counters.conflicts + 3 * state.settings.upkeep_interval // 2
        self.inprocessor.begin_check()
        return 0

    cdef object search(self, int64_t conflict_limit):
        cdef State state = self.state
        cdef bint has_theories
        cdef int step, explained = 0
        cdef unsigned int turns = 0
        while not state.refuted:
            has_theories = len(self.theories.links) > 0
            if state.journal is not None and state.journal.annotated and state.trail.level == 0:
                self.theories.explain_facts(explained)
                explained = state.trail.size
            if state.conflicting:
                self.resolve_conflict()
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
            if state.counters.conflicts >= conflict_limit:
                self.reason = "conflict limit"
                return None
            if self.pause is not None and monotonic() >= self.pause_at:
                if (seconds := self.pause()) is None:
                    self.reason = "paused"
                    return None
                self.pause_at = monotonic() + seconds
                if not self.theories.queued.empty():
                    continue
            if self.theories.rules.learning and self.steer() or self.tend():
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
            self.admit(theories.queued[index].removable, theories.queued[index].source)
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

    cdef int resolve_conflict(self) except -1:
        cdef State state = self.state
        cdef Theories theories = self.theories
        cdef Literal literal
        cdef int level = 0
        theories.settle_clash()
        cdef int accuser = theories.accuser
        theories.accuser = NO_THEORY
        state.counters.conflicts += 1
        if accuser != NO_THEORY and not theories.rules.small_conflicts:
            widen_conflict(theories)
        if state.journal is not None:
            state.journal.conflict(state.conflict.data(), state.conflict.size(), accuser)
        for literal in state.conflict:  # a theory may notice a conflict some levels late
            level = max(level, level_of(&state.trail, literal))
        if level == 0:
            state.refuted = True
        elif accuser != NO_THEORY and not theories.rules.theory_backjumps:
            self.block_conflict()
        elif theories.rules.learning:
            theories.backtrack(level)
            self.learn()
        else:
            theories.backtrack(level)
            self.flip_decision()
        return 0

    cdef int learn(self) except -1:
        cdef State state = self.state
        cdef vector[Literal]* learned = &self.analyzer.learned
        cdef Reason reason = DECIDED
        if self.mode.stable:
            note_consistent_trail(&state.phases, &state.trail, state.trail.starts.back())
        cdef int level = self.analyzer.analyze()
        if state.journal is not None:
            state.journal.explanations(&state.conflict, learned)
            state.journal.derived(learned.data(), learned.size())
        if self.pause is not None:
            offer(&self.outbox, learned, self.analyzer.glue)
        self.theories.backtrack(self.landing(level))
        state.conflicting = False
        if learned.size() > 1:
            reason = store(state, learned.data(), learned.size(), self.analyzer.glue)
        assign(&state.trail, learned.front(), reason)
        if state.journal is not None:
            state.journal.jumped("Backjump", learned.front())
        note_conflict(&self.restarts[self.mode.stable], self.analyzer.glue)
        decay(&state.heap, STABLE_DECAY if self.mode.stable else FOCUSED_DECAY)
        decay_clauses(state)
        return 0

    cdef int landing(self, int level) noexcept:
        """Go back just one level where a jump would undo much of the theories' work, which is
        mostly done again (Nadel and Ryvchin, 2018).

        The learned literal then stands above its true level, which can only delay a propagation.
        If that leads straight to the next conflict, it jumps after all.
        """
        cdef State state = self.state
        cdef bint has_decided = state.counters.decisions > self.decisions_at_conflict
        self.decisions_at_conflict = state.counters.decisions
        cdef int longest = min(LONGEST_JUMP, state.settings.upkeep_interval)
        if not self.theories.watching or not level or state.trail.level - level <= longest:
            return level
        cdef Literal decision = state.trail.literals[state.trail.starts.back()]
        if has_decided or self.analyzer.learned.front() == negated(decision):
            return state.trail.level - 1
        return level

    cdef int flip_decision(self) except -1:
        """Without learning: take the other sign of the last decision (Davis et al., 1962)."""
        cdef State state = self.state
        cdef Literal literal
        for literal in state.conflict:
            bump(&state.heap, variable_of(literal))
        decay(&state.heap, FOCUSED_DECAY)
        self.clause.clear()
        for literal in state.trail.literals.data()[state.trail.starts[0]:state.trail.size]:
            if state.trail.origins[variable_of(literal)].reason == DECIDED:
                self.clause.push_back(negated(literal))
        if self.clause.empty():
            state.refuted = True
            return 0
        literal = self.clause.back()
        self.theories.backtrack(level_of(&state.trail, literal) - 1)
        self.theories.freeze(variable_of(literal))
        state.conflicting = False
        cdef ClauseRef ref = allocate(&state.arena, self.clause.data(), self.clause.size(), GARBAGE)
        assign(&state.trail, literal, reason_of(BY_CLAUSE, ref))
        if state.journal is not None:
            state.journal.jumped("Backtrack", literal)
        return 0

    cdef int block_conflict(self) except -1:
        """Keep a theory's conflict as a clause, and start again."""
        self.clause = self.state.conflict
        note_derived(self.state, self.clause.data(), self.clause.size())
        self.restart(0)
        self.state.conflicting = False
        return insert_clause(self.state, self.theories, &self.clause, False)

    cdef int restart(self, int level) except -1:
        if level < self.state.trail.level:
            self.theories.backtrack(level)
            if self.state.journal is not None:
                self.state.journal.jumped("Restart", 0)
        return 0

    cdef int steer(self) except -1:
        """Restart, switch modes, rephase or simplify. True if so, which may wake theories."""
        cdef State state = self.state
        cdef int assumed = self.assumptions.size()
        if self.inprocessor.is_due():
            if state.trail.level:
                self.restart(0)
            else:
                self.inprocessor.run()
                self.simplified_facts = state.trail.size
        elif switch_due(&self.mode, &state.counters):
            self.restart(assumed)
            switch_mode(&self.mode, &state.counters)
            forget_target(&state.phases)
        elif (
            self.mode.stable
            and state.settings.rephasing
            and state.counters.conflicts >= self.rephase_at
        ):
            self.restart(assumed)
            if rephase(&state.phases, self.rephasings) and state.settings.local_search:
                if not self.theories.watching:  # the clauses alone would mislead it
                    self.inprocessor.improve_phases()
            self.rephasings += 1
            state.counters.rephasings += 1
            self.rephase_at = (
                state.counters.conflicts + state.settings.upkeep_interval * (self.rephasings + 1)
            )
        elif restart_due(&self.restarts[self.mode.stable]):
            note_restart(&self.restarts[self.mode.stable])
            state.counters.restarts += 1
            self.restart(reusable_level(state, assumed))
        else:
            return False
        return True

    cdef int tend(self) except -1:
        """Clear out clauses. True if that may have found new facts."""
        cdef State state = self.state
        if (
            state.trail.level == 0
            and state.trail.size > self.simplified_facts
            and state.counters.propagations >= self.simplify_at
            and (state.journal is None or state.journal.report is None)
        ):
            self.simplified_facts = state.trail.size
            simplify(state)
            self.simplify_at = (
                state.counters.propagations + state.arena.words.size() + state.watches.size()
            )
            return True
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
        if not literal and self.guide is not None:
            literal = self.guided_literal()
        if not literal:
            variable = next_variable(state)
            if not variable:
                return self.conclude()
            literal = phase_of(state, variable, self.mode.stable and state.settings.target_phases)
            literal = self.theories.advise(literal)
        state.counters.decisions += 1
        open_level(&state.trail)
        assign(&state.trail, literal, DECIDED)
        return GO_ON

    cdef Literal guided_literal(self) except -1:
        """The first open literal that the guide names, or 0."""
        cdef Literal literal
        while number := self.guide():
            literal = self.state.checked(number)
            if self.state.trail.values[literal] == 0 and not (
                self.state.flags[variable_of(literal)] & ELIMINATED
            ):
                return literal
        return 0

    cdef int conclude(self) except -1:
        """Every variable in the search is assigned: the theories have the last word."""
        if self.state.absent:
            decide_eliminated(self.state)
            return GO_ON
        if self.theories.links and are_asleep(self.theories):
            wake_all(self.theories)
            return GO_ON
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
            if not is_garbage(clause):
                clauses.append(signed_list(literals_of(clause), clause.size))
        return [[]] if state.refuted else clauses

    def take_learned(self):
        return take(&self.outbox, &self.state.trail)

    def adopt(self, list numbers):
        cdef Theories theories = self.theories
        for number in numbers:
            if self.state.flags[variable_of(self.state.checked(number))] & ELIMINATED:
                return False
        for number in numbers:
            theories.queue.push_back(self.state.checked(number))
        theories.queued.push_back(Queued(theories.queue.size(), True, NO_THEORY))
        return True

    def look_ahead(self, is_eligible):
        self.restart(self.assumptions.size())
        if self.state.conflicting or self.state.trail.propagated < self.state.trail.size:
            return 0
        return best_split(self.state, self.theories, &self.assumptions, is_eligible)

    def statistics(self):
        cdef dict counters = self.state.counters
        return {"variables": self.state.variables, **counters}
