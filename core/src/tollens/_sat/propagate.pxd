# Unit propagation with two watched literals (Moskewicz et al., 2001), blockers (Chu et al., 2009)
# and a search for the next watch that resumes where it ended (Gent, 2013).
#
# Invariant: if a watched literal is false and has been propagated, the clause has a true literal.

from libc.stdint cimport int8_t, uint32_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, literals_of
from tollens._sat.literal cimport Literal, negated
from tollens._sat.state cimport State
from tollens._sat.trail cimport BY_BINARY, BY_CLAUSE, Trail, assign, reason_of
from tollens._sat.watches cimport Binary, Watch

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define tollens_prefetch(address) __builtin_prefetch(address)
    #else
    #define tollens_prefetch(address) ((void) 0)
    #endif
    """
    void prefetch "tollens_prefetch" (const void* address)


cdef inline int propagate(State state) except -1:
    """Assign what the clauses imply, until nothing more follows or `state.conflicting` is set."""
    cdef Trail* trail = &state.trail
    cdef int start = trail.propagated
    cdef int binaries_done = start
    # Binary clauses run ahead: they are cheaper to visit and give shorter reasons.
    while trail.propagated < trail.size and not state.conflicting:
        if binaries_done < trail.size:
            visit_binaries(state, negated(trail.literals[binaries_done]))
            binaries_done += 1
        else:
            visit_clauses(state, negated(trail.literals[trail.propagated]))
            trail.propagated += 1
    state.counters.propagations += binaries_done - start
    state.counters.ticks += 2 * (binaries_done - start)
    return 0


cdef inline int visit_binaries(State state, Literal falsified) except -1:
    cdef int8_t* values = state.trail.values.data()
    cdef Binary* binary = state.watches[falsified].binaries.data()
    cdef Binary* end = binary + state.watches[falsified].binaries.size()
    prefetch(state.watches[falsified].clauses.data())
    while binary != end:
        if values[binary.other] == 0:
            prefetch(&state.watches[negated(binary.other)])
            assign(&state.trail, binary.other, reason_of(BY_BINARY, falsified))
        elif values[binary.other] < 0:
            state.conflicting = True
            state.conflict.clear()
            state.conflict.push_back(falsified)
            state.conflict.push_back(binary.other)
            break
        binary += 1
    return 0


cdef inline int visit_clauses(State state, Literal falsified) except -1:
    cdef int8_t* values = state.trail.values.data()
    cdef uint32_t* words = state.arena.words.data()
    cdef vector[Watch]* watches = &state.watches[falsified].clauses
    cdef size_t size = watches.size()
    if state.unblocked.size() < size:
        state.unblocked.resize(size)
    cdef Watch* write = watches.data()
    cdef Watch* read = state.unblocked.data()
    cdef Watch* end = read
    cdef Watch watch
    cdef Clause* clause
    cdef Literal* literals
    cdef Literal other
    cdef int index
    cdef bint blocked
    # No processor can predict whether a blocker is true, so this pass sorts without branching.
    for watch in watches.data()[:size]:
        blocked = values[watch.blocker] > 0
        write[0] = end[0] = watch
        write += blocked
        end += 1 - blocked
    for watch in read[:end - read]:
        prefetch(words + watch.clause + 2)
    state.counters.ticks += (size >> 3) + (end - read)
    while read != end:
        watch = read[0]
        read += 1
        clause = <Clause*> (words + watch.clause)
        literals = literals_of(clause)
        other = watch.blocker = literals[0] ^ literals[1] ^ falsified
        index = 0 if values[other] > 0 else find_watch(clause, values)
        if index:
            literals[0] = other
            literals[1] = literals[index]
            literals[index] = falsified
            state.watches[literals[1]].clauses.push_back(watch)
            continue
        write[0] = watch
        write += 1
        if values[other] == 0:
            prefetch(&state.watches[negated(other)])
            assign(&state.trail, other, reason_of(BY_CLAUSE, watch.clause))
        elif values[other] < 0:
            state.conflicting = True
            state.conflict.assign(literals, literals + clause.size)
            clause.activity += state.clause_increment
            while read != end:
                write[0] = read[0]
                write += 1
                read += 1
    watches.erase(watches.begin() + (write - watches.data()), watches.end())
    return 0


cdef inline int find_watch(Clause* clause, int8_t* values) noexcept:
    """The index of an unwatched literal that is not false, or 0."""
    cdef Literal* literals = literals_of(clause)
    cdef int resume = clause.resume, index
    for index in range(resume, clause.size):
        if values[literals[index]] >= 0:
            clause.resume = index
            return index
    for index in range(2, resume):
        if values[literals[index]] >= 0:
            clause.resume = index
            return index
    return 0
