"""Terms: immutable and hash-consed, so that equal terms are one object.

The table holds no references: a term leaves it when it is freed. Ids rise in order of creation,
so an argument's id is below its parent's.
"""

cimport cython
from cpython.object cimport PyObject_RichCompareBool, Py_EQ
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef vector[PyObject*]* buckets = new vector[PyObject*](1 << 12)  # terms may outlive the module
cdef size_t population = 0
cdef uint64_t changes = 0
cdef int64_t last_id = 0
cdef dict unions = {}


cdef class Head:
    """The part of an operator that the table needs."""


@cython.final
@cython.no_gc
cdef class Term:
    def __init__(self):
        raise TypeError("build terms by calling an operator, or with Const")

    def __dealloc__(self):
        if self.id:
            unlink(self)

    @property
    def value(self):
        if self.kind != VALUE_KIND:
            raise AttributeError("this term is not a value")
        return self.payload

    @property
    def name(self):
        return self.payload if self.kind in (CONSTANT_KIND, VARIABLE_KIND) else self.op.name

    @property
    def indices(self):
        return () if self.kind in (VALUE_KIND, CONSTANT_KIND, VARIABLE_KIND) else self.payload

    @property
    def is_value(self):
        return self.kind == VALUE_KIND

    @property
    def is_constant(self):
        return self.kind == CONSTANT_KIND

    def with_args(self, args):
        cdef tuple new = tuple(args)
        cdef Py_ssize_t index
        if len(new) == len(self.args):
            for index in range(len(new)):
                if type(new[index]) is not Term:
                    break
                if (<Term> new[index]).sort is not (<Term> self.args[index]).sort:
                    break
            else:
                return make(self.op, new, self.payload, self.sort)
        return self.op(*new, indices=self.indices)

    def __hash__(self):
        # Distinct for distinct terms, so that a dict or a set never has to call ==.
        return <Py_ssize_t> ((<uint64_t> self.id * 0x9E3779B97F4A7C15ULL) & ((1ULL << 61) - 1))

    def __bool__(self):
        raise TypeError(
            "a term has no truth value in Python: write And(a, b), Or(a, b) or Not(a) in place of "
            "and, or, not and chained comparisons, and compare terms themselves with 'is'"
        )

    def __repr__(self):
        from tollens._terms.printer import show

        return show(self)

    def __copy__(self):
        return self

    def __deepcopy__(self, memo):
        return self

    def __eq__(self, other):
        return spell("==", self, (self, other))

    def __ne__(self, other):
        return spell("!=", self, (self, other))

    def __lt__(self, other):
        return spell("<", self, (self, other))

    def __le__(self, other):
        return spell("<=", self, (self, other))

    def __gt__(self, other):
        return spell(">", self, (self, other))

    def __ge__(self, other):
        return spell(">=", self, (self, other))

    def __neg__(self):
        return spell("-x", self, (self,))

    def __invert__(self):
        return spell("~", self, (self,))

    def __abs__(self):
        return spell("abs", self, (self,))

    def __getitem__(self, index):
        return spell("[]", self, (self, index))

    def __iter__(self):  # or Python would iterate by __getitem__, for ever
        raise TypeError("a term is not iterable; its arguments are in .args")

    def __add__(self, other):
        return spell("+", self, (self, other))

    def __radd__(self, other):
        return spell("+", self, (other, self))

    def __sub__(self, other):
        return spell("-", self, (self, other))

    def __rsub__(self, other):
        return spell("-", self, (other, self))

    def __mul__(self, other):
        return spell("*", self, (self, other))

    def __rmul__(self, other):
        return spell("*", self, (other, self))

    def __truediv__(self, other):
        return spell("/", self, (self, other))

    def __rtruediv__(self, other):
        return spell("/", self, (other, self))

    def __floordiv__(self, other):
        return spell("//", self, (self, other))

    def __rfloordiv__(self, other):
        return spell("//", self, (other, self))

    def __mod__(self, other):
        return spell("%", self, (self, other))

    def __rmod__(self, other):
        return spell("%", self, (other, self))

    def __and__(self, other):
        return spell("&", self, (self, other))

    def __rand__(self, other):
        return spell("&", self, (other, self))

    def __or__(self, other):
        return spell("|", self, (self, other))

    def __ror__(self, other):
        return spell("|", self, (other, self))

    def __xor__(self, other):
        return spell("^", self, (self, other))

    def __rxor__(self, other):
        return spell("^", self, (other, self))

    def __lshift__(self, other):
        return spell("<<", self, (self, other))

    def __rlshift__(self, other):
        return spell("<<", self, (other, self))

    def __rshift__(self, other):
        return spell(">>", self, (self, other))

    def __rrshift__(self, other):
        return spell(">>", self, (other, self))

    def __pow__(self, other):
        return spell("**", self, (self, other))


cdef object spell(str symbol, Term term, tuple operands):
    return term.sort.constructor._spell(symbol, operands)


cdef Term make(Head op, tuple args, object payload, object sort):
    """The one term with these parts. The caller vouches for the sort."""
    cdef uint64_t mix = <size_t> <PyObject*> op ^ <size_t> <PyObject*> sort >> 4
    cdef Py_ssize_t index
    cdef Term term, arg
    mix ^= hash(payload)
    for index in range(len(args)):
        mix = (mix ^ mix >> 29) * 0xBF58476D1CE4E5B9ULL + (<Term> args[index]).id
    cdef uint32_t digest = ((mix ^ mix >> 29) * 0x94D049BB133111EBULL) >> 32
    term = find(digest, op, args, payload, sort)
    if term is not None:
        return term

    cdef uint64_t seen = changes
    term = Term.__new__(Term)
    term.op, term.args, term.payload, term.sort = op, args, payload, sort
    term.digest, term.kind = digest, op.kind
    term.has_variables = op.kind == VARIABLE_KIND
    term.theories = union(op.theories, sort.theories)
    for index in range(len(args)):
        arg = <Term> args[index]
        term.has_variables |= arg.has_variables
        term.theories = union(term.theories, arg.theories)
    if changes != seen:  # a finaliser or another thread ran meanwhile
        return make(op, args, payload, sort)
    link(term)
    return term


cdef Term find(uint32_t digest, Head op, tuple args, object payload, object sort):
    cdef PyObject* entry = buckets[0][digest & (buckets.size() - 1)]
    cdef uint64_t seen = changes
    cdef Term term
    while entry != NULL:
        if (<Term> entry).digest == digest:
            term = <Term> entry
            if term.op is op and term.sort is sort and same_terms(term.args, args):
                if PyObject_RichCompareBool(term.payload, payload, Py_EQ):
                    return term
                term = None
                if changes != seen:  # comparing values can run any Python code
                    return find(digest, op, args, payload, sort)
        entry = (<Term> entry).next
    return None


cdef inline bint same_terms(tuple first, tuple second) except -1:
    cdef Py_ssize_t index
    if len(first) != len(second):
        return False
    for index in range(len(first)):
        if first[index] is not second[index]:
            return False
    return True


cdef inline frozenset union(frozenset first, frozenset second):
    """Few such sets exist, and terms share them."""
    if first is second or not second:
        return first
    if not first:
        return second
    united = unions.get((first, second))
    if united is None:
        united = first | second
        united = unions[first, second] = unions.setdefault(united, united)
    return united


cdef int link(Term term) except -1:
    global population, changes, last_id
    if population >= buckets.size():
        grow()
    cdef PyObject** bucket = &buckets[0][term.digest & (buckets.size() - 1)]
    term.next = bucket[0]
    bucket[0] = <PyObject*> term
    for arg in term.args:
        (<Term> arg).parents += 1
    population += 1
    changes += 1
    last_id += 1
    term.id = last_id
    return 0


cdef int unlink(Term term) except -1:
    global population, changes
    cdef PyObject** place = &buckets[0][term.digest & (buckets.size() - 1)]
    while place[0] != <PyObject*> term:
        place = &(<Term> place[0]).next
    place[0] = term.next
    for arg in term.args:
        (<Term> arg).parents -= 1
    population -= 1
    changes += 1
    return 0


cdef int grow() except -1:
    cdef vector[PyObject*] larger
    cdef PyObject* entry
    cdef PyObject* following
    cdef size_t index, place
    larger.resize(4 * buckets.size())
    for index in range(buckets.size()):
        entry = buckets[0][index]
        while entry != NULL:
            following = (<Term> entry).next
            place = (<Term> entry).digest & (larger.size() - 1)
            (<Term> entry).next = larger[place]
            larger[place] = entry
            entry = following
    buckets.swap(larger)
    return 0
