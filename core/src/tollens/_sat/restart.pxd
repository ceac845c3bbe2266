# When to give up the current decisions and start again with what has been learned.

from libc.stdint cimport int64_t

cdef enum Policy:
    GLUE  # when recent clauses are worse than usual (Audemard and Simon, 2012)
    LUBY  # after 1 1 2 1 1 2 4 ... units of conflicts (Luby, Sinclair and Zuckerman, 1993)
    GEOMETRIC  # an inner interval grows up to an outer one, which then grows (Biere, 2008)


cdef struct Restarts:
    Policy policy
    int unit  # conflicts
    int64_t since  # conflicts since the last restart
    int64_t samples
    double recent_glue, usual_glue
    int64_t luby_index, luby_value
    double inner, outer


cdef inline void reset_restarts(Restarts* restarts) noexcept:
    restarts.since = 0
    restarts.luby_index = restarts.luby_value = 1
    restarts.inner = restarts.outer = restarts.unit


cdef inline void note_conflict(Restarts* restarts, int glue) noexcept:
    restarts.since += 1
    restarts.samples += 1
    # Plain means until there are enough samples for the moving averages.
    restarts.recent_glue += (glue - restarts.recent_glue) / min(restarts.samples, 32)
    restarts.usual_glue += (glue - restarts.usual_glue) / min(restarts.samples, 8192)


cdef inline bint restart_due(Restarts* restarts) noexcept:
    if restarts.policy == GLUE:
        return (
            2 * restarts.since >= restarts.unit and restarts.recent_glue > 1.1 * restarts.usual_glue
        )
    if restarts.policy == LUBY:
        return restarts.since >= restarts.unit * restarts.luby_value
    return restarts.since >= restarts.inner


cdef inline void note_restart(Restarts* restarts) noexcept:
    restarts.since = 0
    if restarts.policy == LUBY:  # Knuth's reluctant doubling
        if restarts.luby_index & -restarts.luby_index == restarts.luby_value:
            restarts.luby_index += 1
            restarts.luby_value = 1
        else:
            restarts.luby_value *= 2
    elif restarts.policy == GEOMETRIC:
        if restarts.inner >= restarts.outer:
            restarts.outer *= 1.1
            restarts.inner = restarts.unit
        else:
            restarts.inner *= 1.1
