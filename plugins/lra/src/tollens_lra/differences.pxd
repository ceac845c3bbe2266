# Difference logic, after Cotton and Maler (2006). While every bound is on an unknown or on the
# difference of two, no pivot is needed. The bounds are the edges of a graph, and a new one is met
# by pushing one end away, along with whatever that end runs into. Running into the other end
# closes a negative cycle. A bound on an unknown is an edge to the origin, which never moves.

from libcpp.vector cimport vector

from tollens_lra.exact cimport Delta, Integer, compare
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Bound, Keyed, Mark, Push, Simplex, Use

cdef enum Outcome:
    CLEAR  # the whole push is possible
    GROUNDED  # the origin stops it short
    CYCLE
    TOO_LONG

cdef enum:
    FIRST_ALLOWANCE = 256  # edges to scan before trying the other end
    UNLIMITED = 2147483647


cdef inline bint add_edge(Simplex simplex, int place) noexcept:
    """Make the values, which satisfy all earlier bounds, satisfy this one. False on a conflict."""
    cdef Bound* bound = &simplex.bounds[place]
    cdef Push* push = &simplex.shove
    cdef int outward = 1 if bound.side == UPPER else -1, toward = 1 - bound.side
    cdef int start = bound.variable, target = NONE
    cdef long allowance = UNLIMITED
    cdef Outcome outcome
    if outward * compare(simplex.current(start)[0], bound.value) <= 0:
        return True
    if simplex.variables[start].is_slack:
        target = simplex.definitions[start][1].variable
        start = simplex.definitions[start][0].variable
        allowance = FIRST_ALLOWANCE
        if toward == LOWER:  # raising comes first, which starts each task as early as it can
            start, target, toward = target, start, UPPER
    push.path.assign(1, place)
    while True:
        outcome = explore(simplex, place, start, target, toward, allowance)
        if outcome == CYCLE:
            return blame_cycle(simplex, start, target)
        if outcome == TOO_LONG:
            allowance = min(2 * allowance, <long> UNLIMITED)
        elif outcome == GROUNDED and (target == NONE or push.path.size() > 1):
            return blame_cycle(simplex, start, NONE)
        else:
            carry_out(simplex, toward)
            if outcome == CLEAR:
                return True
            trace(simplex, start, NONE)
            allowance = UNLIMITED
        start, target, toward = target, start, 1 - toward


cdef inline Outcome explore(
    Simplex simplex, int place, int start, int target, int toward, long allowance
) noexcept:
    """Dijkstra's algorithm: how far the start can go before each unknown must follow.

    The queue is ordered by approximate distance, so an unknown may be visited again.
    """
    cdef Push* push = &simplex.shove
    cdef int node, edge, side
    cdef Use use
    cdef Delta distance
    push.marks.resize(simplex.variables.size())
    for node in push.reached:
        push.marks[node].is_reached = False
    push.reached.clear()
    while not push.queue.empty():
        push.queue.pop()
    push.needed = push.length = Delta() - gap(simplex, place)
    push.ground = NONE
    reach(push, start, Delta(), NONE, NONE)
    while not push.queue.empty():
        node = push.queue.top().second
        push.queue.pop()
        if not push.marks[node].is_queued or compare(push.marks[node].distance, push.length) >= 0:
            continue
        push.marks[node].is_queued = False
        allowance -= simplex.uses[node].size()
        if allowance < 0:
            return TOO_LONG
        edge = earlier_bound(simplex, node, toward, place)
        if edge != NONE:
            distance = push.marks[node].distance + gap(simplex, edge)
            if compare(distance, push.length) < 0:
                push.length, push.ground = distance, edge
        for use in simplex.uses[node]:
            side = toward if use.is_positive else 1 - toward
            edge = earlier_bound(simplex, use.slack, side, place)
            if edge != NONE:
                distance = push.marks[node].distance + gap(simplex, edge)
                if compare(distance, push.length) < 0:
                    reach(push, use.partner, distance, node, edge)
                    if use.partner == target:
                        push.length = distance
                        return CYCLE
    return CLEAR if push.ground == NONE else GROUNDED


cdef inline int earlier_bound(Simplex simplex, int variable, int side, int before) noexcept:
    cdef int place = simplex.variables[variable].bounds[side]
    while place >= before:
        place = simplex.bounds[place].previous
    return place


cdef inline Delta gap(Simplex simplex, int place) noexcept:
    cdef Bound* bound = &simplex.bounds[place]
    if bound.side == UPPER:
        return bound.value - simplex.current(bound.variable)[0]
    return simplex.current(bound.variable)[0] - bound.value


cdef inline void reach(Push* push, int node, const Delta& distance, int parent, int edge) noexcept:
    cdef Mark* mark = &push.marks[node]
    if not mark.is_reached:
        push.reached.push_back(node)
    elif compare(distance, mark.distance) >= 0:
        return
    mark.distance, mark.parent, mark.edge = distance, parent, edge
    mark.is_reached = mark.is_queued = True
    push.queue.push(Keyed(-mark.distance.approximately(), node))


cdef inline void carry_out(Simplex simplex, int toward) noexcept:
    cdef Push* push = &simplex.shove
    cdef int node
    for node in push.reached:
        if compare(push.marks[node].distance, push.length) < 0:
            shift(simplex, node, toward, push.length - push.marks[node].distance)


cdef inline void shift(Simplex simplex, int node, int toward, const Delta& amount) noexcept:
    cdef Delta* value = &simplex.variables[node].value
    cdef Use use
    if toward == UPPER:
        value[0] = value[0] + amount
    else:
        value[0] = value[0] - amount
    simplex.shadows[node] = value.real.closely()
    for use in simplex.uses[node]:
        simplex.variables[use.slack].is_stale = True


cdef inline void trace(Simplex simplex, int start, int end) noexcept:
    """Add to the path the edges that lead to an unknown, or to the origin."""
    cdef Push* push = &simplex.shove
    if end == NONE:
        push.path.push_back(push.ground)
        end = simplex.bounds[push.ground].variable
    while end != start:
        push.path.push_back(push.marks[end].edge)
        end = push.marks[end].parent


cdef inline bint blame_cycle(Simplex simplex, int start, int end) noexcept:
    cdef Push* push = &simplex.shove
    cdef Delta spare = push.needed - push.length
    cdef int place
    if end != NONE:
        push.path.resize(1)
    trace(simplex, start, end)
    simplex.reasons.clear()
    for place in push.path:
        simplex.blame(place, Integer(1), &spare)
    return False


cdef inline void sweep(Simplex simplex, int toward) noexcept:
    """Move each unknown, once and in topological order, as far as those before it demand.

    A sweep each way satisfies a graph without cycles. Adding its edges one by one could take
    quadratic time.
    """
    cdef vector[int] order = postorder(simplex, toward)
    cdef int node, edge
    cdef Use use
    cdef Delta need, most
    while not order.empty():
        node = order.back()
        order.pop_back()
        most = Delta()
        edge = simplex.variables[node].bounds[1 - toward]
        if edge != NONE and compare(gap(simplex, edge), most) < 0:
            most = Delta() - gap(simplex, edge)
        for use in simplex.uses[node]:
            edge = simplex.variables[use.slack].bounds[1 - toward if use.is_positive else toward]
            if edge != NONE:
                need = Delta() - gap(simplex, edge)
                if compare(need, most) > 0:
                    most = need
        shift(simplex, node, toward, most)


cdef inline vector[int] postorder(Simplex simplex, int toward) noexcept:
    """The unknowns, each after those that it would push, as far as cycles allow."""
    cdef vector[int] order
    cdef vector[char] is_seen
    cdef vector[size_t] done  # by unknown: how many of its uses
    cdef vector[int] stack
    cdef int root, node, side
    cdef Use use
    is_seen.resize(simplex.variables.size())
    done.resize(simplex.variables.size())
    for root in range(<int> simplex.variables.size()):
        if not simplex.variables[root].is_slack and not is_seen[root]:
            is_seen[root] = True
            stack.push_back(root)
        while not stack.empty():
            node = stack.back()
            if done[node] == simplex.uses[node].size():
                order.push_back(node)
                stack.pop_back()
                continue
            use = simplex.uses[node][done[node]]
            done[node] += 1
            side = toward if use.is_positive else 1 - toward
            if simplex.variables[use.slack].bounds[side] != NONE and not is_seen[use.partner]:
                is_seen[use.partner] = True
                stack.push_back(use.partner)
    return order
