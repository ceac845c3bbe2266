# Doing without parts of DPLL(T), as a strategy may ask through `Rules`, while every theory still
# sees what its interface promises.

from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport State
from tollens._sat.theories cimport Link, Theories
from tollens._sat.trail cimport open_level


cdef inline bint are_asleep(Theories theories) noexcept:
    """Without partial checks, theories hear nothing until every variable is assigned."""
    return not theories.rules.partial_checks and not theories.woken_at


cdef inline int wake_all(Theories theories) except -1:
    """Show the whole trail to the theories, on a level of its own that one pop takes back."""
    cdef Link link
    open_level(&theories.state.trail)
    theories.woken_at = theories.state.trail.level
    for link in theories.links:
        link.awake = True
    return 0


cdef inline int withhold(Link link, long number, bint lazy, object cause) except -1:
    """Without theory propagation, an implication is only noted."""
    link.theories.withheld.append((link.state.trail.level, link, number, lazy, cause))
    return 0


cdef inline int release(Theories theories) except -1:
    """Make the withheld implications after all, since a theory may rely on them."""
    cdef list withheld = theories.withheld
    theories.withheld, theories.rules.theory_propagation = [], True
    try:
        for _, port, number, lazy, cause in withheld:
            if not (port.imply_lazily(number, cause) if lazy else port.imply(number, cause)):
                break
        return theories.settle_clash()
    finally:
        theories.withheld, theories.rules.theory_propagation = withheld, False


cdef inline bint release_for(Theories theories, list conflict) except -1:
    """Release if a conflict rests on withheld literals. True if another conflict came of that."""
    cdef State state = theories.state
    for number in conflict:
        if state.trail.values[state.checked(number)] <= 0:
            state.conflicting = False
            release(theories)
            return state.conflicting
    return False


cdef inline int withdraw_above(Theories theories, int level) except -1:
    """On backtracking: put the theories back to sleep, and forget what was withheld since."""
    if level < theories.woken_at:
        theories.woken_at = theories.routed = 0
        theories.late.clear()
    while theories.withheld and theories.withheld[len(theories.withheld) - 1][0] > level:
        theories.withheld.pop()
    return 0


cdef inline int widen_conflict(Theories theories) except -1:
    """Without small conflicts, blame every literal that a theory has heard of."""
    cdef State state = theories.state
    cdef set blamed = set(state.conflict)
    cdef Literal literal
    theories.cover_variables()
    for literal in state.trail.literals.data()[:state.trail.size]:
        if theories.watchers[variable_of(literal)] and negated(literal) not in blamed:
            state.conflict.push_back(negated(literal))
    return 0
