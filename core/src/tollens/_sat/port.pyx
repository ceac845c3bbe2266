"""What a theory may ask of the engine. `port.pyi` describes each call."""

from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libcpp.vector cimport vector

from tollens._sat.ablation cimport withhold
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.phases cimport prefer
from tollens._sat.theories cimport Late, Link, Queued
from tollens._sat.trail cimport BY_THEORY, Origin, assign, level_of, reason_of

from tollens._sat.verdict import Verdict


cdef class Port(Link):
    def _connect(self, theory, rank):
        self.theory = theory
        self.on_propagate = theory.propagate
        self.on_explain = theory.explain
        self.on_push = theory.push
        self.on_pop = theory.pop
        self.on_phase = theory.phase
        self.theories.final_order.append((rank, self.index, self))
        self.theories.final_order.sort()

    def _blame(self, error):
        return self.blame(error)

    def _vouching(self, action, *args):
        """Run an action of the encoder, whose clauses count as this theory's lemmas."""
        cdef int speaker = self.theories.speaker
        self.theories.speaker = self.index
        try:
            action(*args)
        finally:
            self.theories.speaker = speaker

    def _counters(self):
        return {
            "implications": self.implications,
            "explanations": self.explanations,
            "conflicts": self.conflicts,
            "lemmas": self.lemmas,
            "final_checks": self.final_checks,
        }

    def new_literal(self, int count=1):
        cdef int first = self.state.variables + 1
        for _ in range(count):
            self.state.add_variable()
        return first

    def watch(self, long number):
        cdef Literal literal = self.state.checked(number)
        cdef int variable = variable_of(literal)
        cdef Origin origin = self.state.trail.origins[variable]
        self.theories.cover_variables()
        self.theories.freeze(variable)
        self.theories.watching = True
        self.theories.watchers[variable] |= 1ULL << self.index
        if self.state.trail.values[literal] and origin.position < self.theories.routed:
            if self.state.trail.values[literal] < 0:
                literal = negated(literal)
            self.inbox.push_back(literal)
            if origin.level < self.state.trail.level:
                self.theories.late.push_back(Late(self.index, literal, self.state.trail.level))

    def wake(self):
        self.awake = True

    def truth(self, long number):
        cdef int value = self.state.trail.values[self.state.checked(number)]
        return None if value == 0 else value > 0

    def is_fixed(self, long number):
        cdef Literal literal = self.state.checked(number)
        return self.state.trail.values[literal] != 0 and level_of(&self.state.trail, literal) == 0

    @property
    def level(self):
        return self.state.trail.level

    def imply(self, long number, reasons):
        cdef Literal literal = self.state.checked(number)
        cdef vector[Literal]* clause = &self.theories.scratch
        if self.state.conflicting:
            return False
        if self.state.trail.values[literal] < 0:
            self.conflict([*reasons, -number])
            return False
        if self.state.trail.values[literal] > 0:
            return True
        self.theories.freeze(variable_of(literal))
        if not self.theories.rules.theory_propagation:
            withhold(self, number, False, list(reasons))
            return True
        self.gather(clause, literal, reasons)
        self.implications += 1
        assign(&self.state.trail, literal, self.keep_reason(clause))
        return True

    def imply_lazily(self, long number, token):
        cdef Literal literal = self.state.checked(number)
        if self.state.conflicting:
            return False
        if self.state.trail.values[literal] < 0:
            self.conflicts += 1
            self.state.conflicting = True
            self.theories.clash = (self, literal, token)
            return False
        if self.state.trail.values[literal] > 0:
            return True
        self.theories.freeze(variable_of(literal))
        if not self.theories.rules.theory_propagation:
            withhold(self, number, True, token)
            return True
        self.implications += 1
        self.theories.cover_variables()
        self.theories.tokens[variable_of(literal)] = token
        assign(&self.state.trail, literal, reason_of(BY_THEORY, self.index))
        return True

    def conflict(self, literals):
        if not self.state.conflicting:
            self.refute(literals if type(literals) is list else list(literals))
            self.conflicts += 1

    def lemma(self, literals, bint removable=False):
        cdef vector[Literal] clause
        for number in literals:
            clause.push_back(self.state.checked(number))
        self.theories.queue.insert(self.theories.queue.end(), clause.begin(), clause.end())
        self.theories.queued.push_back(Queued(self.theories.queue.size(), removable, self.index))
        self.lemmas += 1

    def lemmas_from(self, numbers):
        view = memoryview(numbers)  # a typed view would double the time to compile this file
        if view.format != "i" or view.ndim != 1 or not view.contiguous:
            raise ValueError("expected a contiguous buffer of C ints, such as an array('i')")
        cdef const int* flat = <const int*> PyMemoryView_GET_BUFFER(view).buf
        cdef Py_ssize_t index, size = len(view)
        if size and flat[size - 1] != 0:
            raise ValueError("the last clause must end with 0")
        for index in range(size):
            if flat[index]:
                self.theories.queue.push_back(self.state.checked(flat[index]))
            else:
                self.theories.queued.push_back(
                    Queued(self.theories.queue.size(), False, self.index)
                )
                self.lemmas += 1

    def prefer_phase(self, long number):
        cdef Literal literal = self.state.checked(number)
        prefer(&self.state.phases, literal)

    def choose_phase(self, long number):
        cdef Literal literal = self.state.checked(number)
        self.theories.cover_variables()
        self.theories.freeze(variable_of(literal))
        self.theories.advisers[variable_of(literal)] = self.index + 1

    def on_undo(self, action):
        if self.state.trail.level:
            self.theories.undo_levels.push_back(self.state.trail.level)
            self.theories.undo_actions.append((self, action))

    def unknown(self, str reason):
        self.theories.incomplete = self.theories.incomplete or reason
        return Verdict.UNKNOWN
