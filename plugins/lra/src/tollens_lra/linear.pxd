cpdef object plain(number)
cpdef object divided(dividend, divisor)
cpdef bint is_linear(term) except -1
cpdef tuple linear_form(term, subtrahend=*)
cpdef object linear_term(dict coefficients, constant, sort)
cpdef tuple primitive(dict coefficients, leader)
