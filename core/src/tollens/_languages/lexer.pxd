from libcpp.string cimport string


cdef enum Token:
    END
    OPEN
    CLOSE
    SYMBOL
    QUOTED
    KEYWORD
    NUMERAL
    DECIMAL
    BINARY
    HEXADECIMAL
    STRING
    INVALID


cdef class Lexer:
    cdef string buffer
    cdef object more
    cdef readonly str source
    cdef Py_ssize_t line, column  # of the buffer's first byte
    cdef Py_ssize_t limit  # where the current command ends
    cdef Token token  # the next one, not yet taken
    cdef Py_ssize_t start, end  # where it lies
    cdef Py_ssize_t taken  # where the one before it ended

    cdef int refill(self) except -1
    cdef Py_ssize_t scan_command(self, Py_ssize_t start) except -1
    cdef int advance(self) except -1
    cdef str text(self)
    cdef str slice(self, Py_ssize_t start, Py_ssize_t end)
    cdef int expect(self, Token token, str what) except -1
    cdef object unexpected(self, str what)
    cpdef object error(self, str cause, Py_ssize_t offset=*)
    cpdef str symbol(self)
