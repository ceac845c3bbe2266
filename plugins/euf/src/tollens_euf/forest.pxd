# The proof forest (Nieuwenhuis and Oliveras, 2007): an edge for each merge, between the two nodes
# that caused it. The path between two nodes never changes while they are equal, so an explanation
# can be put off until it is needed.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef enum:
    NONE = -1

cdef enum Cause:
    ASSERTED  # detail: the literal
    CONGRUENT  # the two nodes have equal arguments
    GIVEN  # detail: an index into the reasons that other theories gave


cdef struct Edge:
    int target
    Cause cause
    int detail
    int64_t seen  # stamps, for finding a common ancestor and for explaining an edge only once
    int64_t used


cdef struct Forest:
    vector[Edge] edges  # by the node that they leave
    int64_t stamp


cdef inline void link(Forest* forest, int node, int target, Cause cause, int detail) noexcept:
    """Join two trees, turning round the path from `node` to its root."""
    cdef Edge old
    while node != NONE:
        old = forest.edges[node]
        forest.edges[node] = Edge(target, cause, detail, 0, 0)
        target, cause, detail = node, old.cause, old.detail
        node = old.target


cdef inline void cut(Forest* forest, int first, int second) noexcept:
    """Remove the edge between two nodes, whichever way it points by now."""
    forest.edges[first if forest.edges[first].target == second else second].target = NONE


cdef inline int common_ancestor(Forest* forest, int first, int second) noexcept:
    """Climbs from both in turn, so that the cost is that of the path and not of the tree."""
    forest.stamp += 1
    while True:
        if first != NONE:
            if forest.edges[first].seen == forest.stamp:
                return first
            forest.edges[first].seen = forest.stamp
            first = forest.edges[first].target
        first, second = second, first
