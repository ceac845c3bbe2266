"""SMT-LIB sorts and terms. Terms are read with a stack of frames, so they can nest to any depth."""

cimport cython

from tollens._budget cimport Budget, tick
from tollens._languages.lexer cimport (
    CLOSE, HEXADECIMAL, MOST_DIGITS, NUMERAL, OPEN, QUOTED, STRING, SYMBOL, Lexer
)
from tollens._terms.operator cimport Operator
from tollens._terms.term cimport Term

from tollens._errors import InputError, TollensError
from tollens._terms.conversion import convert

cdef int DEEPEST_SORT = 100

cdef enum Stage:
    ARGUMENTS
    BINDINGS
    BODY
    FORM


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Frame:
    """An opening bracket whose term is not finished."""

    cdef Stage stage
    cdef Py_ssize_t offset
    cdef object head  # the operator or overloads; the names of a let; a form's generator
    cdef tuple indices
    cdef object sort  # from `as`
    cdef list terms
    cdef Py_ssize_t mark


@cython.final
cdef class Reader(Lexer):
    cdef object table  # the Symbols, whose busiest parts are at hand below
    cdef dict bound  # what let and the binders have in force
    cdef list shadowed  # (name, what it meant before)
    cdef dict declared
    cdef dict plain_sorts
    cdef dict builtin
    cdef dict forms
    cdef readonly list _annotations

    def __init__(self, bytes data, str source, more, Budget budget):
        Lexer.__init__(self, data, source, more, budget)
        self.bound, self.shadowed, self._annotations = {}, [], []

    @property
    def _symbols(self):
        return self.table

    @_symbols.setter
    def _symbols(self, table):
        self.table, self.declared, self.plain_sorts = table, table.declared, table.plain_sorts
        self.builtin, self.forms = table.vocabulary.operators, table.vocabulary.forms

    def _next_command(self):
        if self.shadowed:
            self.unbind(0)
        if self._annotations:
            self._annotations = []
        return self.next_command()

    def declare(self, str name, meaning, *, bint built_in=False):
        if built_in:
            self.builtin.setdefault(name, meaning)
        else:
            self.table.declare(name, meaning)

    def declare_sort(self, str name, maker):
        self.table.declare_sort(name, maker)

    def bind(self, names, terms):
        return self.bind_lists(list(names), list(terms))

    cdef Py_ssize_t bind_lists(self, list names, list terms) except -1:
        cdef Py_ssize_t mark = len(self.shadowed), index
        for index in range(min(len(names), len(terms))):
            self.shadowed.append((names[index], self.bound.get(names[index])))
            self.bound[names[index]] = terms[index]
        return mark

    cpdef unbind(self, Py_ssize_t mark):
        while len(self.shadowed) > mark:
            name, term = self.shadowed.pop()
            if term is None:
                del self.bound[name]
            else:
                self.bound[name] = term

    def sort(self, parameters=None):
        return self.read_sort(parameters or {}, 0)

    cdef object read_sort(self, object parameters, int depth):
        cdef Py_ssize_t offset = self.start
        cdef tuple indices = ()
        cdef list args = []
        if depth > DEEPEST_SORT:
            raise self.error(f"sorts can nest at most {DEEPEST_SORT} deep")
        if self.token != OPEN:
            if self.token != SYMBOL and self.token != QUOTED:
                raise self.unexpected("a sort")
            name = self.symbol()
        else:
            self.advance()
            if self.takes("_"):
                name = self.symbol()
                indices = self.read_indices()
            else:
                name, indices = self.identifier()
                args.append(self.read_sort(parameters, depth + 1))
                while self.token != CLOSE:
                    args.append(self.read_sort(parameters, depth + 1))
                self.advance()
        if not args and not indices:
            if name in parameters:
                return parameters[name]
            if name in self.plain_sorts:
                return self.plain_sorts[name]
        try:
            return self.table.sort(name, tuple(args), indices)
        except TollensError as error:
            raise self.placed(error, offset)

    def term(self, sort=None):
        cdef Py_ssize_t offset = self.start
        cdef Term term = self.read_term()
        if sort is None or term.sort is sort:
            return term
        converted = convert(term, sort)
        if converted is None:
            raise self.error(f"expected a term of sort {sort}, not of sort {term.sort}", offset)
        return converted

    cdef Term read_term(self):
        cdef list stack = []
        cdef Term term
        cdef Frame frame
        cdef Py_ssize_t offset = 0
        try:
            while True:
                tick(self.budget)
                offset = self.start
                term = self.begin(stack) if self.token == OPEN else self.atom()
                while term is not None:
                    if not stack:
                        return term
                    frame = <Frame> stack[len(stack) - 1]
                    offset = frame.offset
                    term = self.resume(frame, term)
                    if term is not None:
                        stack.pop()
        except TollensError as error:
            raise self.placed(error, offset)

    cdef Term atom(self):
        cdef Term term
        if self.token == SYMBOL or self.token == QUOTED:
            name = self.text()
            meaning = self.lookup(name)
            if type(meaning) is Term:
                term = <Term> meaning
            elif meaning is None:
                term = self.unknown_atom(name, (), None)
            else:
                term = self.apply(meaning, (), (), None)
        elif NUMERAL <= self.token <= STRING:
            term = self.table.vocabulary.literal(self.next_kind, self.text())
        else:
            raise self.unexpected("a term")
        self.advance()
        return term

    cdef Term begin(self, list stack):
        """Read from an opening bracket to the first subterm. Returns the term if there is none."""
        cdef Frame frame = Frame.__new__(Frame)
        frame.offset, frame.indices, frame.terms = self.start, (), []
        self.advance()
        if self.token == OPEN:
            self.advance()
            if self.takes("as"):
                name, frame.indices, frame.sort = self.qualified()
            elif self.takes("_"):
                name, frame.indices = self.symbol(), self.read_indices()
            else:
                raise self.error("expected a function's name, but found (", frame.offset + 1)
        elif self.token == QUOTED:
            name = self.symbol()
        elif self.token != SYMBOL:
            raise self.unexpected("a function's name")
        else:
            name = self.symbol()
            if name == "let":
                return self.begin_let(frame, stack)
            if name == "_":
                return self.identified(self.symbol(), self.read_indices(), None)
            if name == "as":
                name, indices, sort = self.qualified()
                return self.identified(name, indices, sort)
            if name not in self.forms:
                frame.head = self.lookup(name)  # which may load a form
            if frame.head is None and name in self.forms and name not in self.declared:
                frame.stage, frame.head = FORM, self.forms[name](self)
                return self.started(frame, stack, self.resume(frame, None))
        if frame.head is None:
            frame.head = self.lookup(name)
        if frame.head is None:
            raise self.placed(self.table.unknown(name, self.bound), frame.offset + 1)
        if type(frame.head) is Term:
            raise self.error(f"{name} is a constant, and takes no arguments", frame.offset)
        return self.started(frame, stack, self.finish(frame) if self.token == CLOSE else None)

    cdef inline Term started(self, Frame frame, list stack, Term finished):
        if finished is None:
            stack.append(frame)
        return finished

    cdef Term begin_let(self, Frame frame, list stack):
        self.expect(OPEN, "the ( before let's bindings")
        self.expect(OPEN, "a binding, such as (x true)")
        frame.stage, frame.head = BINDINGS, [self.symbol()]
        return self.started(frame, stack, None)

    cdef Term resume(self, Frame frame, Term term):
        """Give a frame its next subterm. Returns the frame's own term once that is finished."""
        if frame.stage == ARGUMENTS:
            frame.terms.append(term)
            return self.finish(frame) if self.token == CLOSE else None
        if frame.stage == BINDINGS:
            frame.terms.append(term)
            self.expect(CLOSE, "the ) that ends the binding")
            if self.token == CLOSE:
                if len(frame.terms) > 1 and len(set(frame.head)) < len(frame.terms):
                    raise self.error("this let binds one name twice", frame.offset)
                self.advance()
                frame.stage, frame.mark = BODY, self.bind_lists(frame.head, frame.terms)
            else:
                self.expect(OPEN, "a binding, such as (x true)")
                (<list> frame.head).append(self.symbol())
            return None
        if frame.stage == BODY:
            self.unbind(frame.mark)
            self.expect(CLOSE, "the ) that ends the let")
            return term
        try:
            frame.head.send(term)
        except StopIteration as stop:
            self.expect(CLOSE, ")")
            return <Term?> stop.value
        return None

    cdef Term finish(self, Frame frame):
        cdef Term term = self.apply(frame.head, tuple(frame.terms), frame.indices, frame.sort)
        self.advance()
        return term

    cdef Term apply(self, object head, tuple args, tuple indices, object sort):
        cdef Term term
        if type(head) is tuple:
            head = self.table.vocabulary.overload(head, args, indices, sort)
        if sort is not None and (<Operator?> head).qualified:
            indices += (sort,)
        term = (<Operator?> head).apply(args, indices)
        return term if sort is None else self.of_sort(term, sort)

    cdef Term of_sort(self, Term term, object sort):
        if term.sort is not sort:
            raise TollensError(f"{term.name} has sort {term.sort}, not {sort}")
        return term

    cdef Term identified(self, str name, tuple indices, object sort):
        """The term for an indexed or qualified name that has no arguments."""
        meaning = self.lookup(name)
        if type(meaning) is Term and not indices:
            return self.of_sort(meaning, sort)
        if meaning is None or type(meaning) is Term:
            term = self.unknown_atom(name, indices, sort)
            return term if sort is None else self.of_sort(term, sort)
        return self.apply(meaning, (), indices, sort)

    cdef Term unknown_atom(self, str name, tuple indices, object sort):
        if len(name) > MOST_DIGITS:  # -5 and bv5 are numbers too
            raise TollensError(f"this number or name is over the limit of {MOST_DIGITS} digits")
        return self.table.unknown_atom(name, indices, sort, self.bound)

    cdef object lookup(self, str name):
        meaning = self.bound.get(name)
        if meaning is None:
            meaning = self.declared.get(name)
        if meaning is None:
            meaning = self.builtin.get(name)
        if meaning is None and self.table.vocabulary.load_for(name):
            meaning = self.builtin.get(name)
        return meaning

    cdef bint takes(self, str word) except -1:
        if self.token == SYMBOL and self.text() == word:
            self.advance()
            return True
        return False

    cdef tuple identifier(self):
        if self.token != OPEN:
            return self.symbol(), ()
        self.advance()
        if not self.takes("_"):
            raise self.unexpected("_")
        return self.symbol(), self.read_indices()

    cdef tuple qualified(self):
        name, indices = self.identifier()
        sort = self.read_sort({}, 0)
        self.expect(CLOSE, ")")
        return name, indices, sort

    cdef tuple read_indices(self):
        cdef list indices = []
        while self.token != CLOSE or not indices:
            if self.token == HEXADECIMAL and self.end - self.start < 1000:
                indices.append(int(self.text(), 16))
                self.advance()
            elif self.token == SYMBOL or self.token == QUOTED:
                indices.append(self.symbol())
            else:
                indices.append(self.numeral())
        self.advance()
        return tuple(indices)

    cdef object placed(self, object error, Py_ssize_t offset):
        return error if isinstance(error, InputError) else self.error(str(error), offset)
