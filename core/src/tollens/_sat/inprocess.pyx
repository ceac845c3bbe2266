"""When the clauses are simplified, and for how long (Jarvisalo, Heule and Biere, 2012).

Nothing runs until a check has proved hard. Then each technique gets a share of the ticks that the
search has used since the last round. Its own work does not count as the search's.
"""

cimport cython
from libcpp.vector cimport vector

from tollens._sat.effort cimport Effort, allow
from tollens._sat.eliminate cimport eliminate
from tollens._sat.extension cimport drop_restored
from tollens._sat.literal cimport Literal
from tollens._sat.occurrences cimport Occurrences, list_occurrences
from tollens._sat.probe cimport probe
from tollens._sat.reduce cimport CORE_GLUE, MIDDLE_GLUE
from tollens._sat.settings cimport Settings
from tollens._sat.simplify cimport attach_all, detach_all
from tollens._sat.state cimport Counters
from tollens._sat.substitute cimport find_equivalences, substitute
from tollens._sat.subsume cimport subsume
from tollens._sat.trial cimport propagate_facts
from tollens._sat.vivify cimport vivify
from tollens._sat.walk cimport walk

cdef enum:
    LEAST_TICKS = 10000
    TICKS_A_NEW_LITERAL = 40  # enough to finish eliminating in most problems
    FIRST_WALK_TICKS = 600000
    MOST_MISSES = 3
    MOST_GROWTH = 8


@cython.final
cdef class Inprocessor:
    def __init__(self, State state, Budget budget):
        self.state, self.budget = state, budget

    cdef void begin_check(self) noexcept:
        cdef int delay = self.state.settings.upkeep_interval // 3
        self.conflict_limit = max(self.conflict_limit, self.state.counters.conflicts + delay)

    cdef bint is_due(self) noexcept:
        """A round reads every clause several times, so the search must have done more than that."""
        cdef State state = self.state
        if state.counters.conflicts < self.conflict_limit:
            return False
        cdef int64_t size = state.arena.words.size() + state.watches.size()
        cdef int64_t searched = state.counters.ticks - self.last_round
        return searched >= size * (state.settings.upkeep_interval // 200)

    cdef int run(self) except -1:
        """At level 0, with everything propagated. Leaves new facts to be propagated."""
        cdef State state = self.state
        cdef Counters before = state.counters
        cdef int64_t searched = before.ticks - self.last_round
        cdef int64_t new_literals = state.given_literals - self.known_size
        self.shorten_by_trials(searched)
        if not state.refuted and not self.budget.exhausted():
            self.rewrite_clauses(LEAST_TICKS + searched // 10 + TICKS_A_NEW_LITERAL * new_literals)
        self.announce(None)
        self.rounds += 1
        self.conflict_limit = before.conflicts + state.settings.upkeep_interval * (self.rounds + 1)
        self.known_size = state.given_literals
        self.last_round = before.ticks
        state.counters.inprocessing_rounds += 1
        state.counters.inprocessing_ticks += state.counters.ticks - before.ticks
        state.counters.ticks, state.counters.propagations = before.ticks, before.propagations
        return 0

    cdef int shorten_by_trials(self, int64_t searched) except -1:
        cdef State state = self.state
        cdef Counters before = state.counters
        cdef int64_t ticks
        cdef Effort effort
        if state.settings.probing:
            self.announce("probing")
            ticks = LEAST_TICKS + (searched // 20 >> self.probe_misses)
            probe(state, &self.probe_cursor, allow(state, ticks), self.budget)
            if state.counters.failed_literals > before.failed_literals:
                self.probe_misses = 0
            elif self.probe_misses < MOST_MISSES:
                self.probe_misses += 1
        if state.settings.vivification:
            self.announce("vivification")
            ticks = LEAST_TICKS + searched // 12
            effort = allow(state, ticks)
            vivify(state, &state.arena.learned, CORE_GLUE, allow(state, ticks // 2), self.budget)
            vivify(state, &state.arena.learned, MIDDLE_GLUE, effort, self.budget)
            vivify(state, &state.arena.original, 0, allow(state, ticks // 4), self.budget)
        return 0

    cdef int rewrite_clauses(self, int64_t ticks) except -1:
        cdef State state = self.state
        cdef Settings* settings = &state.settings
        cdef vector[Literal] leaders
        cdef Occurrences table
        cdef Effort effort
        drop_restored(&state.extension)
        if settings.equivalent_literals:
            find_equivalences(state, &leaders)
        detach_all(state)
        if settings.equivalent_literals:
            self.announce("equivalent literals")
            substitute(state, leaders.data())
        if settings.subsumption or settings.variable_elimination:
            self.announce("subsumption")
            list_occurrences(state, &table)
        if settings.subsumption:
            effort = allow(state, ticks // 2)
            subsume(state, &table, &effort, self.budget)
        if settings.variable_elimination:
            self.announce("variable elimination")
            if eliminate(state, &self.eliminator, &table, allow(state, ticks), self.budget):
                self.eliminator.growth = min(max(1, 2 * self.eliminator.growth), MOST_GROWTH)
        self.announce("facts")
        attach_all(state)
        return propagate_facts(state)

    cdef int improve_phases(self) except -1:
        """Improve the saved phases by local search, if its share covers setting it up."""
        cdef State state = self.state
        cdef int64_t before = state.counters.ticks
        cdef int64_t ticks = LEAST_TICKS + (before - self.last_walk) // 30
        if not self.last_walk:  # a problem that yields to it at all mostly yields at once
            ticks += FIRST_WALK_TICKS
        if ticks > 4 * state.given_literals:
            walk(state, allow(state, ticks), self.budget)
            state.counters.inprocessing_ticks += state.counters.ticks - before
            state.counters.ticks = self.last_walk = before
        return 0

    cdef void announce(self, object technique) noexcept:
        if self.state.journal is not None:
            self.state.journal.technique = technique
