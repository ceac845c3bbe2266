"""SMT-LIB tokens, one command at a time.

A command is found whole, by its brackets, before any of it is read. So a dialogue never waits for
text beyond the command, and goes on cleanly after a bad one.
"""

from cpython.unicode cimport PyUnicode_DecodeUTF8

from tollens._budget cimport tick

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

cdef Py_ssize_t STRIDE = 1 << 20  # bytes between polls, where no token is made
cdef Py_ssize_t MOST_KEPT = 1 << 16  # bytes of finished commands, in a dialogue
cdef tuple TOKEN_NAMES = (
    "end", "(", ")", "symbol", "symbol", "keyword", "numeral", "decimal", "binary", "hexadecimal",
    "string", "invalid",
)


cdef inline Py_ssize_t span(const unsigned char* text, Py_ssize_t position, int kind) noexcept:
    while classes[text[position]] & kind:  # the buffer ends with a 0, which is in no class
        position += 1
    return position


cdef str complaint(str word):
    """What is wrong with text that is no token."""
    import unicodedata

    if word[0] in "0123456789":
        return f"{word!r} is no number: write one like 10, 1.0 or (/ 1 10)"
    if not word[0].isalnum() and not word[0].isascii():  # such as a word processor puts in
        name = unicodedata.name(word[0], "this character")
        return f"{name} (U+{ord(word[0]):04X}) is not SMT-LIB, outside bars and double quotes"
    return f"{word!r} is not SMT-LIB: a name like this goes between bars"


cdef inline str with_newlines(str text):
    """A text of several lines is the same, however its file ends them."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


cdef class Lexer:
    def __init__(self, bytes data, str source, more, Budget budget not None):
        self.buffer, self.source, self.more, self.budget = data, source, more, budget
        self.line = self.column = 1

    cdef object next_command(self):
        if not self.find_command():
            return None
        self.end = self.first
        self.limit = self.scan_command(self.first)
        self.advance()
        if self.token == CLOSE:
            raise self.error("this ) closes nothing: remove it")
        self.expect(OPEN, "the ( that starts a command")
        return self.symbol()

    def _take_all(self):
        self.limit = self.buffer.size()
        self.advance()

    cdef bint find_command(self) except -1:
        """Pass over spaces, comments, and the byte-order marks of files that were joined."""
        cdef bint in_comment = False
        cdef unsigned char byte
        cdef Py_ssize_t passed = 0
        self.first = self.limit
        while True:
            if self.more is not None and self.first > MOST_KEPT:
                if self.buffer[self.first - 1] != 13:  # CRLF must not be split
                    self.count_lines()
                    self.buffer.erase(0, self.first)
                    self.counted = self.first = self.limit = 0
            if not self.reaches(self.first):
                self.limit = self.first
                return False
            byte = self.buffer[self.first]
            if in_comment or byte == b";":
                in_comment = byte != 10 and byte != 13
            elif byte == 0xEF and self.reaches(self.first + 2) and self.is_at_mark():
                self.first += 2
            elif not classes[byte] & SPACE:
                return True
            self.first += 1
            passed += 1
            if passed & (STRIDE - 1) == 0:
                self.budget.poll()

    cdef int count_lines(self) except -1:
        """Up to the command, and only once, however many errors a long script has."""
        before = self.buffer.c_str()[self.counted:self.first]
        self.line, self.column = sources.advance(self.line, self.column, before)
        self.counted = self.first
        return 0

    cdef bint is_at_mark(self) except -1:
        return self.buffer.compare(self.first, 3, b"\xef\xbb\xbf") == 0

    cdef bint reaches(self, Py_ssize_t position) except -1:
        """Whether the text goes on to this offset. A dialogue waits to find out."""
        cdef bytes chunk
        while position >= <Py_ssize_t> self.buffer.size():
            if self.more is None:
                return False
            chunk = self.more()
            if not chunk:
                self.more = None
            sources.check_size(self.buffer.size() + len(chunk), self.source)
            self.buffer.append(<char*> chunk, len(chunk))
        return True

    cdef Py_ssize_t scan_command(self, Py_ssize_t start) except -1:
        """Where the command ends. Stray text counts as one, up to the next bracket or line."""
        cdef Py_ssize_t position = start + 1, depth = 1, opened = start, size
        cdef const unsigned char* text
        cdef unsigned char byte, closer = 0
        if self.buffer[start] != b"(":
            while self.buffer[start] != b")" and self.reaches(position):
                if self.buffer[position] in (10, 13, 40):
                    break
                tick(self.budget)
                position += 1
            return position
        while True:
            text = <const unsigned char*> self.buffer.c_str()
            size = min(<Py_ssize_t> self.buffer.size(), position + STRIDE)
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
            if position - start >= STRIDE:
                self.budget.poll()
            if not self.reaches(position):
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
            if end >= self.limit:
                raise self.error(f"this {chr(byte)} is never closed", start)
            end += 1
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
            return with_newlines(self.slice(self.start + 1, self.end - 1))
        if self.token == STRING:
            return with_newlines(self.slice(self.start + 1, self.end - 1)).replace('""', '"')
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
            return self.error(complaint(found))
        return self.error(f"expected {what}, but found {found or 'the end of the command'}")

    cpdef object error(self, str cause, Py_ssize_t offset=-1):
        offset = self.start if offset < 0 else offset
        offset = max(self.first, min(offset, <Py_ssize_t> self.buffer.size()))
        self.count_lines()
        before = self.buffer.c_str()[self.first:offset]
        return InputError(cause, self.source, *sources.advance(self.line, self.column, before))

    def _command_error(self, str cause):
        return self.error(cause, self.first)

    @property
    def offset(self):
        return self.start

    @property
    def next_kind(self):
        return TOKEN_NAMES[<int> self.token]

    def text_since(self, Py_ssize_t offset):
        if not 0 <= offset <= self.taken:
            raise ValueError("no text has been read since that offset")
        return with_newlines(self.slice(offset, self.taken))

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
            tick(self.budget)
            depth += (self.token == OPEN) - (self.token == CLOSE)
            self.advance()
            if depth == 0:
                return self.slice(start, self.taken)
