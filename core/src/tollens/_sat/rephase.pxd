# Rephasing (Biere and Fleury, 2020): now and then the saved phases are replaced, in turn to go on
# from the best assignment so far and to look somewhere else.

from libc.stdint cimport int64_t

from tollens._sat.phases cimport NO_SIGN, Phase, Phases, forget_target


cdef inline bint rephase(Phases* phases, int64_t turn) noexcept:
    """Best, preferred, best, the opposite of preferred, and so on. True if it took the best."""
    cdef size_t variable
    cdef Phase* phase
    cdef bint to_best = turn % 2 == 0
    for variable in range(phases.signs.size()):
        phase = &phases.signs[variable]
        if not to_best:
            phase.saved = phase.preferred ^ (turn % 4 == 3)
        elif phase.best != NO_SIGN:
            phase.saved = phase.best
    if to_best:
        phases.best_size = 0
    forget_target(phases)
    return to_best
