from libcpp.vector cimport vector

ctypedef int Bit  # twice a gate's number, plus one if it is negated
ctypedef vector[Bit] Word  # the least significant bit first

cdef enum:
    ZERO = 0
    ONE = 1

cdef enum Kind:
    CONSTANT  # gate 0 alone
    INPUT  # `a` is its value for as long as it has no literal
    RESULT  # bit `b` of the abstracted operation number `a`
    AND
    XOR
    CHOICE  # if a then b else c
    CARRY  # the majority of three
    SUM  # the parity of three


cdef struct Gate:
    Kind kind
    Bit a, b, c  # ZERO where unused


cdef class Gates:
    cdef vector[Gate] gates
    cdef vector[int] table  # open addressing; 0 marks a free slot
    cdef size_t hashed
    cdef object poll
    cdef unsigned int steps

    cdef int tick(self) except -1
    cdef Bit append(self, Kind kind, int a, int b, int c) except -1
    cdef size_t slot(self, Kind kind, Bit a, Bit b, Bit c) noexcept
    cdef Bit intern(self, Kind kind, Bit a, Bit b, Bit c) except -1
    cdef Bit both(self, Bit a, Bit b) except -1
    cdef Bit absorbed(self, Bit a, Bit b) except -2
    cdef Bit either(self, Bit a, Bit b) except -1
    cdef Bit differ(self, Bit a, Bit b) except -1
    cdef Bit choose(self, Bit condition, Bit then, Bit otherwise) except -1
    cdef Bit given(self, Bit bit, Bit fact) noexcept
    cdef Bit carry(self, Bit a, Bit b, Bit c) except -1
    cdef Bit sum(self, Bit a, Bit b, Bit c) except -1
