"""The engine's side of DPLL(T) (Nieuwenhuis, Oliveras and Tinelli, 2006).

`Theories` calls the theories, and each theory calls back through its `Port`. Invariant: before
a decision, every theory has heard of each assigned literal that it watches.

Simplification is invisible to theories: a variable that one names comes back if it was eliminated.
"""

cimport cython

from tollens._sat.arena cimport EXPLANATION, GARBAGE, ClauseRef, allocate, clause_at
from tollens._sat.extension cimport Removal
from tollens._sat.heap cimport insert
from tollens._sat.literal cimport negated, to_signed, variable_of
from tollens._sat.phases cimport prefer
from tollens._sat.state cimport ELIMINATED, FROZEN
from tollens._sat.trail cimport (
    BY_CLAUSE, BY_THEORY, Origin, assign, detail_of, kind_of, level_of, open_level, reason_of
)

from tollens._errors import PluginError, TollensError
from tollens._sat.verdict import Verdict

cdef int MOST_THEORIES = 64


@cython.final
cdef class Theories:
    def __init__(self, State state):
        self.state = state
        self.rules = Rules(True, True, True, True, True)
        self.speaker = self.accuser = NO_THEORY
        self.withheld = []
        self.ports = []
        self.names = []
        self.final_order = []
        self.tokens = []
        self.undo_actions = []

    cdef int cover_variables(self) except -1:
        """Grow the tables by variable, which problems without theories never pay for."""
        while self.watchers.size() <= <size_t> self.state.variables:
            self.watchers.push_back(0)
            self.advisers.push_back(0)
            self.tokens.append(None)
        return 0

    cdef inline int freeze(self, int variable) except -1:
        """Have a variable in the search, now and for good."""
        if self.state.flags[variable] & ELIMINATED:
            self.restore(variable)
        self.state.flags[variable] |= FROZEN
        return 0

    cdef int restore(self, int variable) except -1:
        """Bring back a variable and those in its clauses, which are queued as lemmas are."""
        cdef State state = self.state
        cdef vector[int] pending = vector[int](1, variable)
        cdef Removal* removal
        cdef Literal literal
        while not pending.empty():
            variable = pending.back()
            pending.pop_back()
            if not state.flags[variable] & ELIMINATED:
                continue
            state.flags[variable] &= ~ELIMINATED
            state.absent -= state.trail.values[2 * variable] == 0
            state.counters.restored_variables += 1
            insert(&state.heap, variable)
            removal = &state.extension.removals[state.extension.places[variable]]
            removal.variable = 0
            state.extension.wasted += removal.end - removal.start
            for literal in state.extension.literals.data()[removal.start:removal.end]:
                if literal:
                    self.queue.push_back(literal)
                    pending.push_back(variable_of(literal))
                else:
                    self.queued.push_back(Queued(self.queue.size(), False, EXTENSION))
        return 0

    cdef inline bint are_asleep(self) noexcept:
        return not self.rules.partial_checks and not self.woken_at

    cdef int wake_all(self) except -1:
        """Show the whole trail to the theories, on a level of its own that one pop takes back."""
        cdef Port port
        open_level(&self.state.trail)
        self.woken_at = self.state.trail.level
        for port in self.ports:
            port.awake = True
        return 0

    cdef int release(self) except -1:
        """Make the withheld implications after all, since a theory may rely on them."""
        cdef Port port
        cdef list withheld = self.withheld
        self.withheld, self.rules.theory_propagation = [], True
        try:
            for _, port, number, lazy, cause in withheld:
                if not (port.imply_lazily(number, cause) if lazy else port.imply(number, cause)):
                    break
            return self.settle_clash()
        finally:
            self.withheld, self.rules.theory_propagation = withheld, False

    cdef int widen_conflict(self) except -1:
        """Blame every literal that a theory has heard of."""
        cdef set blamed = set(self.state.conflict)
        cdef Literal literal
        self.cover_variables()
        for literal in self.state.trail.literals.data()[:self.state.trail.size]:
            if self.watchers[variable_of(literal)] and negated(literal) not in blamed:
                self.state.conflict.push_back(negated(literal))
        return 0

    cdef int explain_facts(self, int start) except -1:
        """Analysis never asks why a fact holds, but a proof must say."""
        cdef Literal literal
        cdef int position
        for position in range(start, self.state.trail.size):
            literal = self.state.trail.literals[position]
            if kind_of(self.state.trail.origins[variable_of(literal)].reason) == BY_THEORY:
                self.explain(literal)
        return 0

    cdef int propagate(self) except -1:
        """Hand new literals to the first theory that has any. False if none had work."""
        cdef Port port
        cdef Literal literal
        cdef uint64_t watchers
        cdef int index
        if self.are_asleep():
            return False
        self.cover_variables()
        while self.routed < self.state.trail.size:
            literal = self.state.trail.literals[self.routed]
            self.routed += 1
            watchers = self.watchers[variable_of(literal)]
            index = 0
            while watchers:
                if watchers & 1:
                    (<Port> self.ports[index]).inbox.push_back(literal)
                watchers >>= 1
                index += 1
        for port in self.ports:
            if port.awake or not port.inbox.empty():
                self.open_scopes()
                batch = [to_signed(literal) for literal in port.inbox]
                port.inbox.clear()
                port.awake = False
                try:
                    port.on_propagate(batch)
                except Exception as error:
                    raise port.blame(error)
                self.settle_clash()
                return True
        return False

    cdef int final_check(self) except -1:
        """Ask each theory about a full assignment. False if the search has more to do."""
        cdef Port port, other
        cdef int variables = self.state.variables
        self.incomplete = None
        if self.withheld:
            self.release()
            if self.state.conflicting:
                return False
        self.open_scopes()
        for _, _, port in self.final_order[:]:
            port.final_checks += 1
            self.last_checked = port.name
            try:
                verdict = port.theory.final_check()
            except Exception as error:
                raise port.blame(error)
            self.settle_clash()
            if self.state.conflicting or self.state.variables > variables or self.queued.size():
                return False
            for other in self.ports:
                if other.awake or not other.inbox.empty():
                    return False
            if verdict is Verdict.UNKNOWN:
                self.incomplete = self.incomplete or f"{port.name} could not decide the problem"
            elif verdict is Verdict.MORE:
                raise PluginError(
                    f"plugin {port.name}: final_check answered MORE without a new lemma, "
                    "literal or conflict"
                )
            elif verdict is not Verdict.CONSISTENT:
                raise PluginError(f"plugin {port.name}: final_check must return a Verdict")
        return True

    cdef int open_scopes(self) except -1:
        """Push every theory, not only the one about to work: it may change a shared engine."""
        cdef Port port
        cdef int level = self.state.trail.level
        for port in self.ports:
            if level > (0 if port.scopes.empty() else port.scopes.back()):
                port.scopes.push_back(level)
                try:
                    port.on_push()
                except Exception as error:
                    raise port.blame(error)
        return 0

    cdef int backtrack(self, int level) except -1:
        """Take the assignment, and every theory, back to a decision level."""
        if level >= self.state.trail.level:
            return 0
        if self.state.journal is not None:
            self.state.journal.retreat(level)
        self.state.unassign_above(level)
        if self.ports:
            self.pop_theories(level)
        return 0

    cdef int pop_theories(self, int level) except -1:
        cdef Port port
        cdef int count
        cdef size_t index, kept
        cdef Late late
        if level < self.woken_at:
            self.woken_at = self.routed = 0
            self.late.clear()
        while self.withheld and self.withheld[len(self.withheld) - 1][0] > level:
            self.withheld.pop()
        self.routed = min(self.routed, self.state.trail.size)
        while not self.undo_levels.empty() and self.undo_levels.back() > level:
            self.undo_levels.pop_back()
            port, action = self.undo_actions.pop()
            try:
                action()
            except Exception as error:
                raise port.blame(error)
        for port in self.ports:
            port.inbox.clear()
            count = 0
            while not port.scopes.empty() and port.scopes.back() > level:
                port.scopes.pop_back()
                count += 1
            if count:
                try:
                    port.on_pop(count)
                except Exception as error:
                    raise port.blame(error)
        kept = self.late.size()
        while kept and self.late[kept - 1].level > level:
            kept -= 1
        for index in range(kept, self.late.size()):
            late = self.late[index]
            if self.state.trail.values[late.literal] > 0:
                (<Port> self.ports[late.port]).inbox.push_back(late.literal)
                if level_of(&self.state.trail, late.literal) < level:
                    self.late[kept] = Late(late.port, late.literal, level)
                    kept += 1
        self.late.resize(kept)
        return 0

    cdef int settle_clash(self) except -1:
        cdef Port port
        cdef Literal literal
        if self.clash is not None:
            port, literal, token = self.clash
            self.clash = None
            try:
                port.refute([*port.on_explain(to_signed(literal), token), -to_signed(literal)])
            except Exception as error:
                raise port.blame(error)
        return 0

    cdef Reason explain(self, Literal literal) except 0:
        """Turn a lazy implication's reason into a clause, which lasts while it is assigned."""
        cdef int variable = variable_of(literal)
        cdef Origin origin = self.state.trail.origins[variable]
        cdef Port port = <Port> self.ports[detail_of(origin.reason)]
        cdef Literal cause
        port.explanations += 1
        try:
            reasons = port.on_explain(to_signed(literal), self.tokens[variable])
            port.gather(&self.scratch, 0, reasons)
        except Exception as error:
            raise port.blame(error)
        for cause in self.scratch:
            if self.state.trail.origins[variable_of(cause)].position >= origin.position:
                raise PluginError(
                    f"plugin {port.name}: explained {to_signed(literal)} by "
                    f"{-to_signed(cause)}, which was not assigned before it"
                )
        self.scratch.push_back(literal)
        origin.reason = port.keep_reason(&self.scratch)
        self.state.trail.origins[variable] = origin
        return origin.reason

    cdef Literal advise(self, Literal literal) except -1:
        """The sign to decide, where a theory has asked to choose it."""
        cdef size_t variable = variable_of(literal)
        if variable >= self.advisers.size() or not self.advisers[variable]:
            return literal
        cdef Port port = <Port> self.ports[self.advisers[variable] - 1]
        try:
            phase = port.on_phase(variable)
        except Exception as error:
            raise port.blame(error)
        return literal if phase is None else 2 * variable + (not phase)


cdef class Port:
    def __init__(self, Theories theories, str name):
        self.theories = theories
        self.state = theories.state
        self.name = name
        self.index = len(theories.ports)
        if self.index == MOST_THEORIES:
            raise TollensError(f"one problem can use at most {MOST_THEORIES} theories")
        theories.ports.append(self)
        theories.names.append(name)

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

    cdef object blame(self, object error):
        if isinstance(error, (TollensError, MemoryError)):
            return error
        blamed = PluginError(f"plugin {self.name}: {type(error).__name__}: {error}")
        blamed.__cause__ = error
        return blamed

    cdef int gather(self, vector[Literal]* clause, Literal implied, object reasons) except -1:
        """Write the clause `reasons => implied`."""
        cdef Literal literal
        if type(reasons) is not list:
            reasons = list(reasons)  # a generator must not run while the clause is half written
        clause.clear()
        for number in <list> reasons:
            literal = self.state.checked(number)
            if self.state.trail.values[literal] <= 0:
                raise PluginError(f"plugin {self.name}: the reason {number} is not true")
            self.theories.freeze(variable_of(literal))
            clause.push_back(negated(literal))
        if implied:
            clause.push_back(implied)
        return 0

    cdef int refute(self, list literals) except -1:
        """Make it the conflict that these literals all hold."""
        if self.theories.withheld and not all([self.truth(number) for number in literals]):
            self.state.conflicting = False
            self.theories.release()
            if self.state.conflicting:
                return 0
        self.gather(&self.state.conflict, 0, literals)
        self.theories.accuser = self.index
        self.state.conflicting = True
        return 0

    cdef Reason keep_reason(self, vector[Literal]* clause) except 0:
        """Store an explanation for as long as its literal stays assigned."""
        cdef ClauseRef ref = allocate(
            &self.state.arena, clause.data(), clause.size(), GARBAGE | EXPLANATION
        )
        clause_at(&self.state.arena, ref).glue = self.index
        if self.state.journal is not None:
            self.state.journal.lemma(clause.data(), clause.size(), self.index)
        return reason_of(BY_CLAUSE, ref)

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
            self.theories.withheld.append((self.level, self, number, False, list(reasons)))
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
            self.theories.withheld.append((self.level, self, number, True, token))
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

    def lemmas_from(self, const int[::1] numbers):
        cdef Py_ssize_t index, size = numbers.shape[0]
        if size and numbers[size - 1] != 0:
            raise ValueError("the last clause must end with 0")
        for index in range(size):
            if numbers[index]:
                self.theories.queue.push_back(self.state.checked(numbers[index]))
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
