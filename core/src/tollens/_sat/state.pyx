"""What every technique works on: the variables, the clauses and the assignment."""

cimport cython
from libc.stdint cimport int8_t

from tollens._sat.arena cimport LEARNED, Clause, allocate, clause_at
from tollens._sat.extension cimport begin_removal
from tollens._sat.heap cimport insert
from tollens._sat.literal cimport from_signed, negated, variable_of
from tollens._sat.phases cimport NO_SIGN, Phase
from tollens._sat.trail cimport Origin
from tollens._sat.watches cimport Binary

cdef int MOST_VARIABLES = (1 << 29) - 1  # a Reason has 30 bits for a literal


@cython.final
cdef class State:
    def __init__(self, options):
        self.settings = options
        self.heap.increment = 1
        self.clause_increment = 1
        self.random = options["seed"] % 2**64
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
        self.flags.push_back(0)
        self.phases.signs.push_back(Phase(1, NO_SIGN, NO_SIGN, 1))
        self.heap.activity.push_back(activity)
        self.heap.places.push_back(-1)
        if variable:
            insert(&self.heap, variable)
        self.variables = variable
        return variable

    cdef int remove_variable(self, int variable) except -1:
        """Take an open variable out of the search. Its clauses must go to the extension next."""
        self.flags[variable] |= ELIMINATED
        self.absent += 1
        return begin_removal(&self.extension, variable)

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
        cdef int start = self.trail.starts[level], variable
        cdef int8_t* values = self.trail.values.data()
        cdef uint8_t* flags = self.flags.data()
        cdef Phase* signs = self.phases.signs.data()
        cdef Literal literal
        for literal in self.trail.literals.data()[start:self.trail.size]:
            variable = variable_of(literal)
            values[literal] = values[negated(literal)] = 0
            signs[variable].saved = literal & 1
            if flags[variable] & ELIMINATED:
                self.absent += 1
            else:
                insert(&self.heap, variable)
        self.trail.size = start
        self.trail.propagated = min(self.trail.propagated, start)
        self.trail.starts.resize(level)
        self.trail.level = level
        return 0
