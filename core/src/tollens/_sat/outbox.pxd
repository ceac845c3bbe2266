# Learned clauses that are worth passing to another search: the short ones, as in ManySAT (Hamadi,
# Jabbour and Sais, 2009), and those of low glue.

from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal, to_signed
from tollens._sat.trail cimport Trail

cdef enum:
    SHORT_SIZE = 8
    LOW_GLUE = 3
    LOW_GLUE_SIZE = 30
    CAPACITY = 1 << 14  # literals: nobody may ever come for them


cdef struct Outbox:
    vector[Literal] literals  # each clause ends with 0
    int facts  # this many of the trail's have been taken


cdef inline int offer(Outbox* outbox, vector[Literal]* clause, int glue) except -1:
    cdef int size = clause.size()
    if 1 < size <= (LOW_GLUE_SIZE if glue <= LOW_GLUE else SHORT_SIZE):
        if outbox.literals.size() < CAPACITY:
            outbox.literals.insert(outbox.literals.end(), clause.begin(), clause.end())
            outbox.literals.push_back(0)
    return 0


cdef inline list take(Outbox* outbox, Trail* trail):
    """The facts and clauses that are new since the last time."""
    cdef int facts = trail.starts[0] if trail.level else trail.size, index
    cdef list clauses = [[to_signed(trail.literals[index])] for index in range(outbox.facts, facts)]
    cdef list clause = []
    cdef Literal literal
    for literal in outbox.literals:
        if literal:
            clause.append(to_signed(literal))
        else:
            clauses.append(clause)
            clause = []
    outbox.literals.clear()
    outbox.facts = facts
    return clauses
