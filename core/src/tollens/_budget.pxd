cimport cython


@cython.final
cdef class Budget:
    cdef double deadline
    cdef double megabytes
    cdef double next_survey
    cdef unsigned int ticks
    cdef readonly object reason

    cpdef bint exhausted(self) except -1
    cpdef int poll(self) except -1
    cdef int survey(self) except -1


cdef inline int tick(Budget budget) except -1:
    """Poll once in a while: for loops whose steps take well under a microsecond."""
    budget.ticks += 1
    if budget.ticks & 255 == 0:
        budget.poll()
    return 0
