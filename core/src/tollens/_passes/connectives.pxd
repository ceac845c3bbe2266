from tollens._terms.term cimport Term


cdef Term negation(Term term)
cdef Term junction(Term term)
cdef Term lowered(Term term)
cdef Term equality(Term term)
cdef Term choice(Term term)
