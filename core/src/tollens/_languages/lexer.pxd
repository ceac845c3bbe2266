from libcpp.string cimport string

from tollens._budget cimport Budget

cdef enum:
    MOST_DIGITS = 1_000_000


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
    cdef Budget budget
    cdef Py_ssize_t counted, line, column  # an offset no later than the command, and its place
    cdef Py_ssize_t first, limit  # where the current command starts and ends
    cdef Token token  # the next one, not yet taken
    cdef Py_ssize_t start, end  # where it lies
    cdef Py_ssize_t taken  # where the one before it ended

    cdef object next_command(self)
    cdef bint find_command(self) except -1
    cdef int count_lines(self) except -1
    cdef bint is_at_mark(self) except -1
    cdef bint reaches(self, Py_ssize_t position) except -1
    cdef Py_ssize_t scan_command(self, Py_ssize_t start) except -1
    cdef int advance(self) except -1
    cdef str text(self)
    cdef str slice(self, Py_ssize_t start, Py_ssize_t end)
    cdef int expect(self, Token token, str what) except -1
    cdef object unexpected(self, str what)
    cpdef object error(self, str cause, Py_ssize_t offset=*)
    cpdef str symbol(self)
