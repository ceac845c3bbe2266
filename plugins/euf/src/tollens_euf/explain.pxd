# Explanations: the literals on the forest's path between two nodes, and on the paths between the
# arguments of each congruence on it. An edge counts once however often it is crossed.

from libc.stdint cimport int64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens_euf.closure cimport Closure
from tollens_euf.forest cimport ASSERTED, CONGRUENT, Edge, common_ancestor

ctypedef pair[int, int] Pair


cdef inline list explain_pairs(Closure closure, vector[Pair]* pairs, list given):
    """Why each pair is equal. Empties `pairs`."""
    cdef list literals = []
    cdef Pair ends
    cdef Edge* edge
    cdef int top, node, index, left, right
    closure.forest.stamp += 1
    cdef int64_t stamp = closure.forest.stamp
    while not pairs.empty():
        ends = pairs.back()
        pairs.pop_back()
        top = common_ancestor(&closure.forest, ends.first, ends.second)
        for node in (ends.first, ends.second):
            while node != top:
                edge = &closure.forest.edges[node]
                if edge.used == stamp:
                    pass
                elif edge.cause == ASSERTED:
                    literals.append(edge.detail)
                elif edge.cause == CONGRUENT:
                    for index in range(closure.nodes[node].arity):
                        left = closure.args[closure.nodes[node].first_arg + index]
                        right = closure.args[closure.nodes[edge.target].first_arg + index]
                        if left != right:
                            pairs.push_back(Pair(left, right))
                else:
                    literals.extend(given[edge.detail])
                edge.used = stamp
                node = edge.target
    return literals


cdef inline int asserted_path(Closure closure, int start, int end, vector[int]* path) except -1:
    """Append the nodes from `start` to `end`. False if a step is more than one literal."""
    cdef int top = common_ancestor(&closure.forest, start, end)
    cdef Edge* edges = closure.forest.edges.data()
    while start != top:
        if edges[start].cause != ASSERTED:
            return False
        path.push_back(start)
        start = edges[start].target
    path.push_back(top)
    cdef size_t turn = path.size()
    while end != top:
        if edges[end].cause != ASSERTED:
            return False
        path.insert(path.begin() + turn, end)
        end = edges[end].target
    return True
