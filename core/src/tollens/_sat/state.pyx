"""What every technique works on: the variables, the clauses and the assignment."""

cimport cython

from tollens._sat.arena cimport LEARNED, Clause, allocate, clause_at
from tollens._sat.heap cimport insert
from tollens._sat.literal cimport from_signed, negated, variable_of
from tollens._sat.trail cimport Origin
from tollens._sat.watches cimport Binary, Watch

cdef int MOST_VARIABLES = (1 << 29) - 1  # a Reason has 30 bits for a literal


@cython.final
cdef class State:
    def __init__(self, seed):
        self.heap.increment = 1
        self.clause_increment = 1
        self.random = seed % 2**64
        self.variables = -1
        self.add_variable()

    cdef int add_variable(self) except -1:
        if self.variables == MOST_VARIABLES:
            raise MemoryError()
        cdef int variable = self.variables + 1
        cdef double activity = 0
        if self.random:  # a seed shuffles the first decisions, and with them the whole search
            self.random = self.random * 6364136223846793005ULL + 1442695040888963407ULL
            activity = (self.random >> 40) * 1e-9 * self.heap.increment
        self.trail.values.push_back(0)
        self.trail.values.push_back(0)
        self.trail.origins.push_back(Origin(0, 0, 0))
        self.trail.literals.push_back(0)
        self.watches.resize(2 * variable + 2)
        self.phases.push_back(1)
        self.heap.activity.push_back(activity)
        self.heap.places.push_back(-1)
        if variable:
            insert(&self.heap, variable)
        self.variables = variable
        return variable

    cdef Literal checked(self, long number) except -1:
        """The literal for a signed number that came from outside."""
        if number == 0 or not -self.variables <= number <= self.variables:
            raise ValueError(f"{number} is not a literal of this search")
        return from_signed(number)

    cdef int attach_binary(self, Literal first, Literal second, bint learned) except -1:
        self.watches[first].binaries.push_back(Binary(second, learned))
        self.watches[second].binaries.push_back(Binary(first, learned))
        return 0

    cdef ClauseRef attach(self, Literal* literals, int size, int glue) except? 0:
        """Store a clause and watch its first two literals. Glue 0 marks an original clause."""
        cdef ClauseRef ref = allocate(&self.arena, literals, size, LEARNED if glue else 0)
        cdef Clause* clause = clause_at(&self.arena, ref)
        if glue:
            clause.glue = min(glue, 0xFFFF)
            clause.grace = 1
            clause.activity = self.clause_increment
            self.arena.learned.push_back(ref)
        else:
            self.arena.original.push_back(ref)
        self.watches[literals[0]].clauses.push_back(Watch(literals[1], ref))
        self.watches[literals[1]].clauses.push_back(Watch(literals[0], ref))
        return ref

    cdef int unassign_above(self, int level) except -1:
        cdef int start = self.trail.starts[level], position
        cdef Literal literal
        for position in range(start, self.trail.size):
            literal = self.trail.literals[position]
            self.trail.values[literal] = 0
            self.trail.values[negated(literal)] = 0
            self.phases[variable_of(literal)] = literal & 1
            insert(&self.heap, variable_of(literal))
        self.trail.size = start
        self.trail.propagated = min(self.trail.propagated, start)
        self.trail.starts.resize(level)
        self.trail.level = level
        return 0
