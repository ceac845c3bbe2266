# Two modes take turns (Oh, 2015). The focused one restarts often, which suits refutations. The
# stable one seldom restarts and follows target phases, which suits finding models.
#
# The first turn is a number of conflicts. Later ones are measured in ticks, since a conflict costs
# more in one mode than in the other, and each pair of turns is longer than the last.

from libc.stdint cimport INT64_MAX, int64_t

from tollens._sat.state cimport Counters

cdef enum Modes:
    ALTERNATE
    FOCUSED
    STABLE


cdef struct Mode:
    Modes allowed
    bint stable
    int64_t turns
    int64_t first_ticks  # when the first turn began, and later how long it took
    int64_t conflict_limit, tick_limit


cdef inline void reset_mode(Mode* mode, Counters* counters, int conflicts) noexcept:
    mode.stable = mode.allowed == STABLE
    mode.turns = 0
    mode.first_ticks = counters.ticks
    mode.tick_limit = 0
    mode.conflict_limit = counters.conflicts + conflicts if mode.allowed == ALTERNATE else INT64_MAX


cdef inline bint switch_due(Mode* mode, Counters* counters) noexcept:
    return counters.conflicts >= mode.conflict_limit and counters.ticks >= mode.tick_limit


cdef inline void switch_mode(Mode* mode, Counters* counters) noexcept:
    if mode.turns == 0:
        mode.first_ticks = counters.ticks - mode.first_ticks
    mode.turns += 1
    mode.stable = not mode.stable
    cdef int64_t pairs = mode.turns // 2 + 1
    mode.tick_limit = counters.ticks + mode.first_ticks * pairs * pairs
    mode.conflict_limit = counters.conflicts + 1
    counters.mode_switches += 1
