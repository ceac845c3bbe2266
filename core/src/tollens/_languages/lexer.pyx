"""SMT-LIB tokens, one command at a time.

A command is found whole, by its brackets, before any of it is read. So a dialogue never waits for
text beyond the command, and goes on cleanly after a bad one.
"""

from cpython.unicode cimport PyUnicode_DecodeUTF8

from tollens._errors import InputError
from tollens._languages import source as sources

cdef enum:
    SPACE = 1
    LETTER = 2  # may be part of a simple symbol
    DIGIT = 4
    HEX_DIGIT = 8
    BIT = 16
    STRUCTURE = 32  # matters when looking for the end of a command

cdef unsigned char[256] classes
for members, flag in [
    (b" \t\n\r\f\v\x1a", SPACE),
    (b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/", LETTER),
    (b"0123456789", DIGIT),
    (b"0123456789abcdefABCDEF", HEX_DIGIT),
    (b"01", BIT),
    (b'()";|', STRUCTURE),
]:
    for member in members:
        classes[member] |= flag

cdef int MOST_DIGITS = 1_000_000
cdef tuple TOKEN_NAMES = (
    "end", "(", ")", "symbol", "symbol", "keyword", "numeral", "decimal", "binary", "hexadecimal",
    "string", "invalid",
)


cdef inline Py_ssize_t span(const unsigned char* text, Py_ssize_t position, int kind) noexcept:
    while classes[text[position]] & kind:  # the buffer ends with a 0, which is in no class
        position += 1
    return position


cdef class Lexer:
    def __init__(self, bytes data, str source, more=None):
        self.buffer, self.source, self.more = data, source, more
        self.line = self.column = 1

    def _next_command(self):
        cdef Py_ssize_t position = self.limit
        cdef bint in_comment = False
        cdef unsigned char byte
        while True:
            if position == <Py_ssize_t> self.buffer.size():
                if self.more is None:
                    self.limit = position
                    return False
                if position and self.buffer[position - 1] != 13:  # CRLF must not be split
                    self.line, self.column = sources.advance(self.line, self.column, self.buffer)
                    self.buffer.clear()
                    position = self.limit = 0
                self.refill()
                continue
            byte = self.buffer[position]
            if in_comment or byte == b";":
                in_comment = byte != 10 and byte != 13
            elif not classes[byte] & SPACE:
                break
            position += 1
        self.end = position
        self.limit = self.scan_command(position)
        self.advance()
        return True

    cdef int refill(self) except -1:
        cdef bytes chunk = self.more() if self.more is not None else b""
        if not chunk:
            self.more = None
        self.buffer.append(<char*> chunk, len(chunk))
        return len(chunk) > 0

    cdef Py_ssize_t scan_command(self, Py_ssize_t start) except -1:
        """Where the command ends. Stray text counts as one, up to the next bracket or line."""
        cdef Py_ssize_t position = start + 1, depth = 1, opened = start, size
        cdef const unsigned char* text = <const unsigned char*> self.buffer.c_str()
        cdef unsigned char byte, closer = 0
        if text[start] != b"(":
            while text[position] not in (0, 10, 13, 40):
                position += 1
            return position
        while True:
            text, size = <const unsigned char*> self.buffer.c_str(), self.buffer.size()
            while position < size:
                byte = text[position]
                position += 1
                if closer:
                    if byte == closer or closer == 10 and byte == 13:
                        closer = 0
                elif not classes[byte] & STRUCTURE:
                    pass
                elif byte == b"(":
                    depth += 1
                elif byte == b")":
                    depth -= 1
                    if depth == 0:
                        return position
                else:
                    closer = 10 if byte == b";" else byte
                    opened = position - 1
            if not self.refill():
                self.limit = size
                if closer == 0 or closer == 10:
                    raise self.error(f"this ( is never closed: add {depth} more )", start)
                raise self.error(f"this {chr(closer)} is never closed", opened)

    cdef int advance(self) except -1:
        cdef const unsigned char* text = <const unsigned char*> self.buffer.c_str()
        cdef Py_ssize_t start = self.end, end
        self.taken = start
        while start < self.limit:
            if text[start] == b";":
                while start < self.limit and text[start] != 10 and text[start] != 13:
                    start += 1
            elif classes[text[start]] & SPACE:
                start += 1
            else:
                break
        cdef unsigned char byte = text[start]
        end = start + 1
        if start >= self.limit:
            self.token, end = END, start
        elif byte == b"(":
            self.token = OPEN
        elif byte == b")":
            self.token = CLOSE
        elif classes[byte] & DIGIT:
            self.token, end = NUMERAL, span(text, end, DIGIT)
            if text[end] == b"." and classes[text[end + 1]] & DIGIT:
                self.token, end = DECIMAL, span(text, end + 1, DIGIT)
        elif classes[byte] & LETTER:
            self.token, end = SYMBOL, span(text, end, LETTER)
        elif byte == b":":
            self.token, end = KEYWORD, span(text, end, LETTER)
        elif byte == b"#" and text[end] == b"b" and classes[text[end + 1]] & BIT:
            self.token, end = BINARY, span(text, end + 1, BIT)
        elif byte == b"#" and text[end] == b"x" and classes[text[end + 1]] & HEX_DIGIT:
            self.token, end = HEXADECIMAL, span(text, end + 1, HEX_DIGIT)
        elif byte == b"|" or byte == b'"':
            self.token = QUOTED if byte == b"|" else STRING
            while end < self.limit and (text[end] != byte or byte == text[end + 1] == b'"'):
                end += 2 if text[end] == byte else 1
            end = min(end + 1, self.limit)
        else:
            self.token = INVALID
            while text[end] >= 0x80 or classes[text[end]] & LETTER:
                end += 1
        if NUMERAL <= self.token <= HEXADECIMAL:
            if classes[text[end]] & LETTER:
                self.token, end = INVALID, span(text, end, LETTER)
            elif end - start > MOST_DIGITS:
                raise self.error(f"this number is over the limit of {MOST_DIGITS} digits", start)
        self.start, self.end = start, end
        return 0

    cdef str text(self):
        """The next token, without the marks of its kind."""
        if self.token == QUOTED:
            return self.slice(self.start + 1, self.end - 1)
        if self.token == STRING:
            return self.slice(self.start + 1, self.end - 1).replace('""', '"')
        if self.token == BINARY or self.token == HEXADECIMAL:
            return self.slice(self.start + 2, self.end)
        return self.slice(self.start, self.end)

    cdef str slice(self, Py_ssize_t start, Py_ssize_t end):
        try:
            return PyUnicode_DecodeUTF8(self.buffer.c_str() + start, end - start, NULL)
        except UnicodeError:
            return sources.text_of(self.buffer.c_str()[start:end])

    cdef int expect(self, Token token, str what) except -1:
        if self.token != token:
            raise self.unexpected(what)
        return self.advance()

    cdef object unexpected(self, str what):
        found = self.slice(self.start, min(self.end, self.start + 40))
        if self.token == INVALID:
            return self.error(f"{found!r} is not SMT-LIB: a name like this goes between bars")
        return self.error(f"expected {what}, but found {found or 'the end of the command'}")

    cpdef object error(self, str cause, Py_ssize_t offset=-1):
        offset = self.start if offset < 0 else min(offset, <Py_ssize_t> self.buffer.size())
        before = self.buffer.c_str()[:offset]
        return InputError(cause, self.source, *sources.advance(self.line, self.column, before))

    @property
    def offset(self):
        return self.start

    @property
    def next_kind(self):
        return TOKEN_NAMES[<int> self.token]

    def text_since(self, Py_ssize_t offset):
        if not 0 <= offset <= self.taken:
            raise ValueError("no text has been read since that offset")
        return self.slice(offset, self.taken)

    def open(self, str what="("):
        self.expect(OPEN, what)

    def close(self):
        self.expect(CLOSE, ")")

    def closes(self):
        if self.token != CLOSE:
            return False
        self.advance()
        return True

    cpdef str symbol(self):
        cdef str text = self.text()
        self.expect(QUOTED if self.token == QUOTED else SYMBOL, "a symbol")
        return text

    def keyword(self):
        cdef str text = self.text()
        self.expect(KEYWORD, "a keyword, such as :name")
        return text

    def string(self):
        cdef str text = self.text()
        self.expect(STRING, "a string in double quotes")
        return text

    def numeral(self):
        cdef str text = self.text()
        if self.token == NUMERAL and len(text) > 1000:
            raise self.error("this numeral is too large for its place")
        self.expect(NUMERAL, "a numeral")
        return int(text)

    def skip(self):
        cdef Py_ssize_t start = self.start, depth = 0
        while True:
            if self.token == END or self.token == CLOSE and depth == 0:
                raise self.unexpected("a value")
            depth += (self.token == OPEN) - (self.token == CLOSE)
            self.advance()
            if depth == 0:
                return self.slice(start, self.taken)
