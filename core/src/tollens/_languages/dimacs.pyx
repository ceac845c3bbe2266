"""The reader of DIMACS CNF."""

cimport cython
from libc.stdint cimport int64_t

from tollens._budget cimport Budget, tick
from tollens._encoding.cnf cimport MOST_VARIABLES, Cnf

from tollens._errors import InputError
from tollens._languages.source import advance, text_of


def read_dimacs(bytes data not None, str name, Budget budget, warn):
    return Scanner(data, name).read(budget, warn)


cdef inline bint is_space(unsigned char byte) noexcept:
    return byte == 32 or 9 <= byte <= 13


@cython.final
cdef class Scanner:
    cdef bytes data
    cdef str name
    cdef const unsigned char* text  # ends with a 0, as every bytes object does
    cdef Py_ssize_t size, position

    def __init__(self, bytes data, str name):
        self.data, self.name, self.text, self.size = data, name, data, len(data)

    cdef tuple read(self, Budget budget, warn):
        cdef Cnf cnf = Cnf()
        cdef Py_ssize_t clause_start = -1, header_start = 0
        cdef unsigned char byte
        cdef int number
        header = None
        while self.position < self.size:
            tick(budget)
            byte = self.text[self.position]
            if is_space(byte):
                self.position += 1
            elif byte == b"c" and (clause_start < 0 or self.comment_in_clause()):
                self.skip_line()
            elif byte == b"%" or byte == 26:  # SATLIB's trailer, and DOS's end of file
                self.check_trailer()
            elif byte == b"p" and is_space(self.text[self.position + 1]):
                if header is not None or not cnf.numbers.empty():
                    raise self.error("a header must come once, before the clauses", self.position)
                header_start = self.position
                header = self.header()
            else:
                if clause_start < 0:
                    clause_start = self.position
                number = self.literal()
                cnf.numbers.push_back(number)
                cnf.variables = max(cnf.variables, abs(number))
                if number == 0:
                    cnf.clauses += 1
                    clause_start = -1
        if clause_start >= 0:
            raise self.error("the file ends inside this clause: end it with 0", clause_start)
        if header is None and not cnf.clauses:
            raise self.error("this has no DIMACS header or clause, and no SMT-LIB command", 0)
        if header is None:
            warn(self.error("there is no 'p cnf' header", 0))
        elif header[0] < cnf.variables or header[1] != cnf.clauses:
            warn(self.error(
                f"the header says {header[0]} variables and {header[1]} clauses, "
                f"but there are {cnf.variables} and {cnf.clauses}",
                header_start,
            ))
        return cnf, max(cnf.variables, header[0] if header else 0)

    cdef bint comment_in_clause(self) noexcept:
        """Inside a clause, a word such as 'cat' is a mistake unless it starts its line."""
        cdef unsigned char before = self.text[self.position - 1]
        return before == 10 or before == 13 or is_space(self.text[self.position + 1])

    cdef void skip_line(self) noexcept:
        while self.position < self.size and self.text[self.position] not in (10, 13):
            self.position += 1

    cdef int check_trailer(self) except -1:
        cdef Py_ssize_t start = self.position
        cdef unsigned char byte
        self.position += 1
        while self.position < self.size:
            byte = self.text[self.position]
            if byte == b"c":
                self.skip_line()
            elif is_space(byte) or byte == b"0" or byte == 26:
                self.position += 1
            else:
                raise self.error("% ends the clauses, but more text follows it", start)
        return 0

    cdef tuple header(self):
        cdef Py_ssize_t start = self.position
        self.skip_line()
        words = self.data[start:self.position].split(None, 5)
        if len(words) > 4 and words[4].startswith(b"c"):
            del words[4:]
        if words[:2] != [b"p", b"cnf"] or len(words) != 4 or not (words[2] + words[3]).isdigit():
            raise self.error("the header must read 'p cnf VARIABLES CLAUSES'", start)
        if len(words[2]) > 18 or len(words[3]) > 18 or int(words[2]) > MOST_VARIABLES:
            raise self.error(f"the header is over the limit of {MOST_VARIABLES} variables", start)
        return int(words[2]), int(words[3])

    cdef inline int literal(self) except? -1:
        cdef Py_ssize_t start = self.position
        cdef bint negative = self.text[start] == b"-"
        cdef Py_ssize_t first = start + (negative or self.text[start] == b"+"), end = first
        cdef int64_t number = 0
        while 48 <= self.text[end] <= 57:
            number = 10 * number + self.text[end] - 48
            end += 1
            if number > MOST_VARIABLES:
                raise self.error(f"this is over the limit of {MOST_VARIABLES} variables", start)
        cdef bint runs_on = end < self.size and not is_space(self.text[end])
        if end == first or runs_on or negative and not number:
            word = text_of(self.data[start:start + 40].split()[0])
            raise self.error(f"expected a literal or 0, but found {word!r}", start)
        self.position = end
        return -number if negative else number

    cdef object error(self, str cause, Py_ssize_t offset):
        return InputError(cause, self.name, *advance(1, 1, self.data[:offset]))
