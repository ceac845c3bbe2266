from tollens._terms.term cimport Head, Term


cdef class Operator(Head):
    cdef readonly object rank
    cdef readonly object evaluate
    cdef public object rewrite
    cdef readonly object expand
    cdef readonly object spelling
    cdef readonly int indices
    cdef readonly bint qualified
    cdef readonly bint associative
    cdef readonly bint partial
    cdef dict results  # the type rule's answers, by argument sorts and indices
    cdef object __weakref__

    cdef Term apply(self, tuple args, tuple indices)
    cdef Term apply_exactly(self, tuple args, tuple indices)
    cdef object result_sort(self, tuple args, tuple indices)
