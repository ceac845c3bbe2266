# VSIDS (Moskewicz et al., 2001), in the exponential form: variables in a max-heap by activity.
# Every unassigned variable is in the heap; assigned ones leave it when they reach the top.

from libcpp.vector cimport vector


cdef struct Heap:
    vector[double] activity  # by variable
    vector[int] places  # by variable: its index in `order`, or -1
    vector[int] order
    double increment  # grows with each conflict, in place of decaying every activity


cdef inline void sift_up(Heap* heap, int variable) noexcept:
    cdef int place = heap.places[variable], parent
    cdef double activity = heap.activity[variable]
    while place > 0:
        parent = heap.order[(place - 1) >> 1]
        if heap.activity[parent] >= activity:
            break
        heap.order[place] = parent
        heap.places[parent] = place
        place = (place - 1) >> 1
    heap.order[place] = variable
    heap.places[variable] = place


cdef inline void sift_down(Heap* heap, int variable, int place) noexcept:
    cdef int size = heap.order.size(), child = 2 * place + 1
    cdef int* order = heap.order.data()
    cdef double* activity = heap.activity.data()
    while child < size:
        if child + 1 < size:
            child += activity[order[child + 1]] > activity[order[child]]
        if activity[order[child]] <= activity[variable]:
            break
        order[place] = order[child]
        heap.places[order[child]] = place
        place = child
        child = 2 * place + 1
    order[place] = variable
    heap.places[variable] = place


cdef inline int insert(Heap* heap, int variable) except -1:
    if heap.places[variable] < 0:
        heap.places[variable] = heap.order.size()
        heap.order.push_back(variable)
        sift_up(heap, variable)
    return 0


cdef inline void remove_top(Heap* heap) noexcept:
    cdef int last = heap.order.back()
    heap.places[heap.order[0]] = -1
    heap.order.pop_back()
    if not heap.order.empty():
        sift_down(heap, last, 0)


cdef inline void bump(Heap* heap, int variable) noexcept:
    heap.activity[variable] += heap.increment
    if heap.places[variable] >= 0:
        sift_up(heap, variable)


cdef inline void decay(Heap* heap, double factor) noexcept:
    cdef size_t variable
    heap.increment /= factor
    if heap.increment > 1e100:
        heap.increment *= 1e-100
        for variable in range(heap.activity.size()):
            heap.activity[variable] *= 1e-100
