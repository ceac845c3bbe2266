"""The record of a search: DRAT lines (Wetzler, Heule and Hunt, 2014), and steps for an observer.

Propagation writes nothing here. Its steps are read off the trail when something else happens, so
the journal is called only while the trail is the search's own, and not a simplification's trial.
"""

cimport cython

from tollens._sat.arena cimport EXPLANATION, Clause, clause_at, literals_of
from tollens._sat.literal cimport to_signed, variable_of
from tollens._sat.trail cimport BY_BINARY, BY_THEORY, DECIDED, Origin, detail_of, kind_of

from tollens._sat.step import Step

cdef size_t BUFFER_BYTES = 1 << 16


@cython.final
cdef class Journal:
    def __init__(self):
        self.fallen_to = -1

    cdef int given(self, Literal* literals, int size, int source) except -1:
        """A clause from outside: a port's if `source` is its index, else the problem's."""
        if source >= 0:
            self.lemma(literals, size, source)
        elif self.annotated:
            self.line(b"i ", literals, size)
        if self.report is not None:
            self.catch_up()
            rule, plugin = ("Input", None) if source < 0 else ("Learn", self.plugins[source])
            self.report(Step(rule, self.trail.level, None, signed_list(literals, size), plugin))
        return 0

    cdef int lemma(self, Literal* literals, int size, int source) except -1:
        """A theory's clause, on which the proof may rely."""
        if self.annotated:
            self.line(f"t {self.plugins[source]} ".encode(), literals, size)
        return 0

    cdef int derived(self, Literal* literals, int size) except -1:
        """A clause that follows from the others by unit propagation."""
        self.line(b"", literals, size)
        if self.report is not None:
            self.catch_up()
            clause = signed_list(literals, size)
            self.report(Step("Learn", self.trail.level, None, clause, None, self.technique))
        return 0

    cdef int deleted(self, Literal* literals, int size) except -1:
        self.settle_facts()
        self.line(b"d ", literals, size)
        if self.report is not None:
            clause = signed_list(literals, size)
            self.report(Step("Forget", self.trail.level, None, clause, None, self.technique))
        return 0

    cdef int conflict(self, Literal* literals, int size, int source) except -1:
        if source >= 0:
            self.lemma(literals, size, source)
        if self.report is not None:
            self.catch_up()
            plugin = None if source < 0 else self.plugins[source]
            rule = "Conflict" if source < 0 else "TheoryConflict"
            self.report(Step(rule, self.trail.level, None, signed_list(literals, size), plugin))
        return 0

    cdef int explanations(self, vector[Literal]* conflict, vector[Literal]* learned) except -1:
        """Report the resolutions that lead from one clause to the other, but for facts."""
        if self.report is None:
            return 0
        cdef set kept = set(signed_list(learned.data(), learned.size()))
        cdef set unresolved = set(signed_list(conflict.data(), conflict.size())) - kept
        cdef int position = self.trail.size, number
        cdef Literal literal
        while unresolved and position > self.trail.starts[0]:
            position -= 1
            literal = self.trail.literals[position]
            number = to_signed(literal)
            if -number in unresolved:
                clause, plugin = self.cause(literal)
                unresolved |= set(clause) - kept
                unresolved -= {number, -number}
                rule = "Explain" if plugin is None else "TheoryExplain"
                self.report(Step(rule, self.trail.level, number, clause, plugin))
        return 0

    cdef int retreat(self, int level) except -1:
        """The levels above this one are about to be taken back."""
        if self.report is not None:
            self.catch_up()
            self.reported = self.trail.starts[level]
            self.fallen_to = level
        return 0

    cdef int jumped(self, str rule, Literal literal) except -1:
        """Name the last retreat, and the literal, if any, that was assigned straight after it."""
        if self.report is None:
            return 0
        self.fallen_to = -1
        if literal and self.trail.literals[self.reported] == literal:
            self.reported += 1
            self.report(Step(rule, self.trail.level, to_signed(literal), self.cause(literal)[0]))
        else:
            self.report(Step(rule, self.trail.level))
        return 0

    cdef int refuted(self, list failed) except -1:
        """These assumptions, which may be none, cannot all hold."""
        clause = [-number for number in failed]
        if self.write is not None:
            line = " ".join([*map(str, clause), "0\n"]).encode()
            self.text.append(<bytes> (b"u " + line if self.annotated else line))
        if self.report is not None:
            self.catch_up()
            self.report(Step("Fail", self.trail.level, None, clause))
        return 0

    cdef int settle_facts(self) except -1:
        """Record what holds at level 0, before its reasons go."""
        cdef int facts = self.trail.starts[0] if self.trail.level else self.trail.size
        while self.proved < facts:
            if self.trail.origins[variable_of(self.trail.literals[self.proved])].reason != DECIDED:
                self.line(b"", &self.trail.literals[self.proved], 1)
            self.proved += 1
        return self.catch_up()

    cdef int catch_up(self) except -1:
        """Report the literals that are new on the trail."""
        cdef Literal literal
        cdef Origin origin
        while self.report is not None and self.reported < self.trail.size:
            if self.fallen_to >= 0:
                self.report(Step("Backjump", self.fallen_to))
                self.fallen_to = -1
            literal = self.trail.literals[self.reported]
            origin = self.trail.origins[variable_of(literal)]
            self.reported += 1
            if origin.level and origin.reason == DECIDED:
                self.report(Step("Decide", origin.level, to_signed(literal)))
            else:
                clause, plugin = self.cause(literal)
                rule = "UnitPropagate" if plugin is None else "TheoryPropagate"
                self.report(Step(rule, origin.level, to_signed(literal), clause, plugin))
        return 0

    cdef tuple cause(self, Literal literal):
        """The clause that implied a literal, if it is known, and the theory that did, if any."""
        cdef Origin origin = self.trail.origins[variable_of(literal)]
        if kind_of(origin.reason) == DECIDED:
            return [to_signed(literal)], None
        if kind_of(origin.reason) == BY_BINARY:
            return [to_signed(literal), to_signed(detail_of(origin.reason))], None
        if kind_of(origin.reason) == BY_THEORY:
            return None, self.plugins[detail_of(origin.reason)]
        cdef Clause* clause = clause_at(self.arena, detail_of(origin.reason))
        plugin = self.plugins[clause.glue] if clause.flags & EXPLANATION else None
        return signed_list(literals_of(clause), clause.size), plugin

    cdef int line(self, bytes prefix, Literal* literals, int size) except -1:
        cdef char[12] digits
        cdef int index, start, variable
        if self.write is None:
            return 0
        self.text.append(<char*> prefix, len(prefix))
        digits[11] = b" "
        for index in range(size):
            start, variable = 11, variable_of(literals[index])
            while variable:
                start -= 1
                digits[start] = 48 + variable % 10
                variable //= 10
            if literals[index] & 1:
                self.text.push_back(b"-")
            self.text.append(&digits[start], 12 - start)
        self.text.append(b"0\n")
        if self.text.size() >= BUFFER_BYTES:
            self.flush()
        return 0

    cdef int flush(self) except -1:
        if not self.text.empty():
            self.write(<bytes> self.text)
            self.text.clear()
        return 0
