# Inside the engine, variable v has the literals 2v and 2v + 1, so that a literal indexes an array.
# Everywhere else they are v and -v, as in DIMACS. Variable 0 is unused, and literal 0 means "none".

ctypedef int Literal


cdef inline int variable_of(Literal literal) noexcept:
    return literal >> 1


cdef inline Literal negated(Literal literal) noexcept:
    return literal ^ 1


cdef inline Literal from_signed(int number) noexcept:
    return 2 * number if number > 0 else 1 - 2 * number


cdef inline int to_signed(Literal literal) noexcept:
    return -(literal >> 1) if literal & 1 else literal >> 1
