"""The engine's side of DPLL(T) (Nieuwenhuis, Oliveras and Tinelli, 2006).

`Theories` calls each theory through a `Link`, and makes clauses of the reasons that it gives.
Invariant: before a decision, every theory has heard of each assigned literal that it watches.

Simplification is invisible to theories: a variable that one names comes back if it was eliminated.
"""

cimport cython

from tollens._sat.ablation cimport are_asleep, release, release_for, withdraw_above
from tollens._sat.arena cimport EXPLANATION, GARBAGE, ClauseRef, allocate, clause_at
from tollens._sat.extension cimport Removal
from tollens._sat.heap cimport insert
from tollens._sat.literal cimport negated, to_signed, variable_of
from tollens._sat.state cimport ELIMINATED, FROZEN
from tollens._sat.trail cimport (
    BY_CLAUSE, BY_THEORY, Origin, detail_of, kind_of, level_of, reason_of
)

from tollens._errors import PluginError, TollensError, blamed
from tollens._sat.verdict import Verdict

cdef int MOST_THEORIES = 64


@cython.final
cdef class Theories:
    def __init__(self, State state):
        self.state = state
        self.rules = Rules(True, True, True, True, True)
        self.speaker = self.accuser = NO_THEORY
        self.withheld = []
        self.links = []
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
        cdef Link link
        cdef Literal literal
        cdef uint64_t watchers
        cdef int index
        if are_asleep(self):
            return False
        self.cover_variables()
        while self.routed < self.state.trail.size:
            literal = self.state.trail.literals[self.routed]
            self.routed += 1
            watchers = self.watchers[variable_of(literal)]
            index = 0
            while watchers:
                if watchers & 1:
                    (<Link> self.links[index]).inbox.push_back(literal)
                watchers >>= 1
                index += 1
        for link in self.links:
            if link.awake or not link.inbox.empty():
                self.open_scopes()
                batch = [to_signed(literal) for literal in link.inbox]
                link.inbox.clear()
                link.awake = False
                try:
                    link.on_propagate(batch)
                except Exception as error:
                    raise link.blame(error)
                self.settle_clash()
                return True
        return False

    cdef int final_check(self) except -1:
        """Ask each theory about a full assignment. False if the search has more to do."""
        cdef Link link, other
        cdef int variables = self.state.variables
        self.incomplete = None
        if self.withheld:
            release(self)
            if self.state.conflicting:
                return False
        self.open_scopes()
        for _, _, link in self.final_order[:]:
            link.final_checks += 1
            self.last_checked = link.name
            try:
                verdict = link.theory.final_check()
            except Exception as error:
                raise link.blame(error)
            self.settle_clash()
            if self.state.conflicting or self.state.variables > variables or self.queued.size():
                return False
            for other in self.links:
                if other.awake or not other.inbox.empty():
                    return False
            if verdict is Verdict.UNKNOWN:
                self.incomplete = self.incomplete or f"{link.name} could not decide the problem"
            elif verdict is Verdict.MORE:
                raise PluginError(
                    f"plugin {link.name}: final_check answered MORE without a new lemma, "
                    "literal or conflict"
                )
            elif verdict is not Verdict.CONSISTENT:
                raise PluginError(f"plugin {link.name}: final_check must return a Verdict")
        return True

    cdef int open_scopes(self) except -1:
        """Push every theory, not only the one about to work: it may change a shared engine."""
        cdef Link link
        cdef int level = self.state.trail.level
        for link in self.links:
            if level > (0 if link.scopes.empty() else link.scopes.back()):
                link.scopes.push_back(level)
                try:
                    link.on_push()
                except Exception as error:
                    raise link.blame(error)
        return 0

    cdef int backtrack(self, int level) except -1:
        """Take the assignment, and every theory, back to a decision level."""
        if level >= self.state.trail.level:
            return 0
        if self.state.journal is not None:
            self.state.journal.retreat(level)
        self.state.unassign_above(level)
        if self.links:
            self.pop_theories(level)
        return 0

    cdef int pop_theories(self, int level) except -1:
        cdef Link link
        cdef int count
        cdef size_t index, kept
        cdef Late late
        withdraw_above(self, level)
        self.routed = min(self.routed, self.state.trail.size)
        while not self.undo_levels.empty() and self.undo_levels.back() > level:
            self.undo_levels.pop_back()
            link, action = self.undo_actions.pop()
            try:
                action()
            except Exception as error:
                raise link.blame(error)
        for link in self.links:
            link.inbox.clear()
            count = 0
            while not link.scopes.empty() and link.scopes.back() > level:
                link.scopes.pop_back()
                count += 1
            if count:
                try:
                    link.on_pop(count)
                except Exception as error:
                    raise link.blame(error)
        kept = self.late.size()
        while kept and self.late[kept - 1].level > level:
            kept -= 1
        for index in range(kept, self.late.size()):
            late = self.late[index]
            if self.state.trail.values[late.literal] > 0:
                (<Link> self.links[late.link]).inbox.push_back(late.literal)
                if level_of(&self.state.trail, late.literal) < level:
                    self.late[kept] = Late(late.link, late.literal, level)
                    kept += 1
        self.late.resize(kept)
        return 0

    cdef int settle_clash(self) except -1:
        cdef Link link
        cdef Literal literal
        if self.clash is not None:
            link, literal, token = self.clash
            self.clash = None
            try:
                link.refute([*link.on_explain(to_signed(literal), token), -to_signed(literal)])
            except Exception as error:
                raise link.blame(error)
        return 0

    cdef Reason explain(self, Literal literal) except 0:
        """Turn a lazy implication's reason into a clause, which lasts while it is assigned."""
        cdef int variable = variable_of(literal)
        cdef Origin origin = self.state.trail.origins[variable]
        cdef Link link = <Link> self.links[detail_of(origin.reason)]
        cdef Literal cause
        link.explanations += 1
        try:
            reasons = link.on_explain(to_signed(literal), self.tokens[variable])
            link.gather(&self.scratch, 0, reasons)
        except Exception as error:
            raise link.blame(error)
        for cause in self.scratch:
            if self.state.trail.origins[variable_of(cause)].position >= origin.position:
                raise PluginError(
                    f"plugin {link.name}: explained {to_signed(literal)} by "
                    f"{-to_signed(cause)}, which was not assigned before it"
                )
        self.scratch.push_back(literal)
        origin.reason = link.keep_reason(&self.scratch)
        self.state.trail.origins[variable] = origin
        return origin.reason

    cdef Literal advise(self, Literal literal) except -1:
        """The sign to decide, where a theory has asked to choose it."""
        cdef size_t variable = variable_of(literal)
        if variable >= self.advisers.size() or not self.advisers[variable]:
            return literal
        cdef Link link = <Link> self.links[self.advisers[variable] - 1]
        try:
            phase = link.on_phase(variable)
        except Exception as error:
            raise link.blame(error)
        return literal if phase is None else 2 * variable + (not phase)


cdef class Link:
    def __init__(self, Theories theories, str name):
        self.theories = theories
        self.state = theories.state
        self.name = name
        self.index = len(theories.links)
        if self.index == MOST_THEORIES:
            raise TollensError(f"one problem can use at most {MOST_THEORIES} theories")
        theories.links.append(self)
        theories.names.append(name)

    cdef object blame(self, object error):
        return blamed(f"plugin {self.name}", error)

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
        if self.theories.withheld and release_for(self.theories, literals):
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
