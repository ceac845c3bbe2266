# How long a simplification may run. Work is counted in ticks, each about one read from memory, so
# that a run can be repeated exactly. The clock is read only to honour the user's limits.

from libc.stdint cimport int64_t

from tollens._budget cimport Budget
from tollens._sat.state cimport State

cdef enum:
    TICKS_BETWEEN_POLLS = 20000


cdef struct Effort:
    int64_t limit
    int64_t next_poll


cdef inline Effort allow(State state, int64_t ticks) noexcept:
    return Effort(state.counters.ticks + ticks, 0)


cdef inline int must_stop(State state, Effort* effort, Budget budget) except -1:
    if state.counters.ticks >= effort.next_poll:
        effort.next_poll = state.counters.ticks + TICKS_BETWEEN_POLLS
        if budget.exhausted():
            effort.limit = 0
    return state.refuted or state.counters.ticks >= effort.limit
