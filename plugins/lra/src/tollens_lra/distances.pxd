# The shortest paths between all pairs of a small graph, under insertion and backtracking.
# An edge from `tail` to `head` with weight w says that head - tail <= w.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef extern from *:
    const int64_t FAR "(int64_t(1) << 61)"  # no path; two of these add without overflow


cdef struct Shortcut:  # an improvement to one distance
    int64_t earlier_distance
    int cell, edge
    int earlier  # the cell's shortcut before this one, or -1


cdef struct Link:
    int tail, head, label


cdef struct Distances:
    int size
    vector[int64_t] lengths  # by cell, which is tail * size + head
    vector[int] latest  # by cell: its last shortcut, or -1 if its length holds for good
    vector[Shortcut] shortcuts  # the first `used` count: push_back would double an insertion's time
    int used
    vector[Link] edges  # those that may be taken back; labels rise
    vector[int] heads
    vector[int] improved  # the first `improvements` are the cells that the last insertion changed
    int improvements


cdef inline void reset(Distances* graph, int size) noexcept:
    cdef int node
    graph.size = size
    graph.lengths.assign(size * size, FAR)
    graph.latest.assign(size * size, -1)
    graph.improved.resize(size * size)
    for node in range(size):
        graph.lengths[node * size + node] = 0


cdef inline bint insert(Distances* graph, Link link, int64_t weight, bint for_good) noexcept:
    """False, with nothing changed, if the edge closes a negative cycle."""
    cdef int size = graph.size, source, target, cell
    cdef int64_t* lengths = graph.lengths.data()
    cdef int64_t* onward = lengths + link.head * size
    cdef int64_t approach
    graph.improvements = 0
    if lengths[link.tail * size + link.head] <= weight:
        return True
    if onward[link.tail] + weight < 0:
        return False
    if not for_good:
        graph.edges.push_back(link)
    graph.heads.clear()
    for target in range(size):
        if onward[target] != FAR and weight + onward[target] < lengths[link.tail * size + target]:
            graph.heads.push_back(target)
    if graph.shortcuts.size() < graph.used + size * graph.heads.size():
        graph.shortcuts.resize(2 * (graph.used + size * graph.heads.size()))
    cdef Shortcut* shortcuts = graph.shortcuts.data()
    cdef int* latest = graph.latest.data()
    cdef int* improved = graph.improved.data()
    cdef int used = graph.used, count = 0, edge = graph.edges.size() - 1
    for source in range(size):
        approach = lengths[source * size + link.tail]
        if approach == FAR or approach + weight >= lengths[source * size + link.head]:
            continue
        approach += weight
        for target in graph.heads:
            cell = source * size + target
            if approach + onward[target] < lengths[cell]:
                if not for_good:
                    shortcuts[used] = Shortcut(lengths[cell], cell, edge, latest[cell])
                    latest[cell] = used
                    used += 1
                lengths[cell] = approach + onward[target]
                improved[count] = cell
                count += 1
    graph.used, graph.improvements = used, count
    return True


cdef inline void take_back(Distances* graph, int label) noexcept:
    """Remove the edges with this label or a later one."""
    cdef Shortcut* last
    while not graph.edges.empty() and graph.edges.back().label >= label:
        graph.edges.pop_back()
    while graph.used and graph.shortcuts[graph.used - 1].edge >= <int> graph.edges.size():
        graph.used -= 1
        last = &graph.shortcuts[graph.used]
        graph.lengths[last.cell], graph.latest[last.cell] = last.earlier_distance, last.earlier


cdef inline void trace(Distances* graph, Link whole, vector[int]* labels) noexcept:
    """The shortest path by edges with earlier labels, less those that hold for good."""
    cdef vector[Link] stretches
    cdef Link stretch, edge
    cdef int shortcut
    stretches.push_back(whole)
    while not stretches.empty():
        stretch = stretches.back()
        stretches.pop_back()
        shortcut = graph.latest[stretch.tail * graph.size + stretch.head]
        while shortcut >= 0:
            edge = graph.edges[graph.shortcuts[shortcut].edge]
            if edge.label < stretch.label:
                labels.push_back(edge.label)
                stretches.push_back(Link(stretch.tail, edge.tail, edge.label))
                stretches.push_back(Link(edge.head, stretch.head, edge.label))
                break
            shortcut = graph.shortcuts[shortcut].earlier
