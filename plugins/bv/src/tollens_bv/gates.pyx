"""The gate graph: structurally hashed, and simplified as it is built.

A gate's inputs have lower numbers than the gate, and none is constant. The rules that look two
levels down follow Brummayer and Biere, "Local two-level and-inverter graph minimization without
blowup" (2006). Parity, choice and majority are gates of their own, since each has better clauses
than its `and`s would.
"""

cimport cython
from libc.stdint cimport uint64_t

cdef size_t MOST_GATES = 1 << 25
cdef Bit NO_RULE = -1


@cython.final
cdef class Gates:
    def __init__(self, poll):
        self.poll = poll
        self.table.resize(1 << 8)
        self.append(CONSTANT, 0, 0, 0)

    cdef int tick(self) except -1:
        self.steps += 1
        if self.steps & 0x3FFF == 0:
            self.poll()
        return 0

    cdef Bit append(self, Kind kind, int a, int b, int c) except -1:
        if self.gates.size() == MOST_GATES:
            raise MemoryError
        self.gates.push_back(Gate(kind, a, b, c))
        return 2 * (self.gates.size() - 1)

    cdef size_t slot(self, Kind kind, Bit a, Bit b, Bit c) noexcept:
        """Where this gate is in the table, or would go."""
        cdef uint64_t mix = (<uint64_t> a << 32 | <uint64_t> b) * 0x9E3779B97F4A7C15ULL
        mix = (mix ^ mix >> 32 ^ <uint64_t> c << 3 ^ <uint64_t> kind) * 0xBF58476D1CE4E5B9ULL
        cdef size_t mask = self.table.size() - 1, place = mix >> 32 & mask
        cdef Gate* gate
        while self.table[place]:
            gate = &self.gates[self.table[place]]
            if gate.a == a and gate.b == b and gate.c == c and gate.kind == kind:
                break
            place = (place + 1) & mask
        return place

    cdef Bit intern(self, Kind kind, Bit a, Bit b, Bit c) except -1:
        cdef size_t number, place
        cdef Gate gate
        self.tick()
        if 2 * self.hashed > self.table.size():
            self.table.assign(4 * self.table.size(), 0)
            for number in range(self.gates.size()):
                self.tick()
                gate = self.gates[number]
                if gate.kind >= AND:
                    self.table[self.slot(gate.kind, gate.a, gate.b, gate.c)] = number
        place = self.slot(kind, a, b, c)
        if not self.table[place]:
            self.table[place] = self.append(kind, a, b, c) >> 1
            self.hashed += 1
        return 2 * self.table[place]

    cdef Bit both(self, Bit a, Bit b) except -1:
        if a > b:
            a, b = b, a
        if a == ZERO or a == b ^ 1:
            return ZERO
        if a == ONE or a == b:
            return b
        cdef Bit simpler = self.absorbed(b, a)
        if simpler == NO_RULE:
            simpler = self.absorbed(a, b)
        return self.intern(AND, a, b, ZERO) if simpler == NO_RULE else simpler

    cdef Bit absorbed(self, Bit a, Bit b) except -2:
        """`a and b` by a rule that looks into `a`."""
        cdef Gate x = self.gates[a >> 1], y = self.gates[b >> 1]
        if x.kind != AND:
            return NO_RULE
        cdef bint excluded = b == x.a ^ 1 or b == x.b ^ 1
        if y.kind == AND and not b & 1:
            excluded |= y.a == x.a ^ 1 or y.a == x.b ^ 1 or y.b == x.a ^ 1 or y.b == x.b ^ 1
        if excluded:
            return b if a & 1 else ZERO
        if b == x.a or b == x.b:
            return self.both(b, x.a ^ x.b ^ b ^ 1) if a & 1 else a
        if y.kind == AND and a & b & 1:
            if y.a == x.a ^ 1 or y.b == x.a ^ 1:
                return self.choose(x.a, x.b, y.a ^ y.b ^ x.a ^ 1) ^ 1
            if y.a == x.b ^ 1 or y.b == x.b ^ 1:
                return self.choose(x.b, x.a, y.a ^ y.b ^ x.b ^ 1) ^ 1
        return NO_RULE

    cdef Bit either(self, Bit a, Bit b) except -1:
        return self.both(a ^ 1, b ^ 1) ^ 1

    cdef Bit differ(self, Bit a, Bit b) except -1:
        cdef Bit sign = (a ^ b) & 1
        a, b = min(a, b) & ~1, max(a, b) & ~1
        if a == ZERO or a == b:
            return a ^ b ^ sign
        cdef Gate later = self.gates[b >> 1]
        if later.kind == XOR and (later.a == a or later.b == a):
            return later.a ^ later.b ^ a ^ sign
        return self.intern(XOR, a, b, ZERO) ^ sign

    cdef Bit choose(self, Bit condition, Bit then, Bit otherwise) except -1:
        if condition & 1:
            condition, then, otherwise = condition ^ 1, otherwise, then
        if condition == ZERO or then == otherwise:
            return otherwise
        then, otherwise = self.given(then, condition), self.given(otherwise, condition ^ 1)
        if then == otherwise:
            return then
        if then <= ONE:
            return self.both(condition ^ 1, otherwise ^ then) ^ then
        if otherwise <= ONE:
            return self.both(condition, then ^ otherwise) ^ otherwise
        if then == otherwise ^ 1:
            return self.differ(condition, otherwise)
        cdef Bit sign = then & 1
        return self.intern(CHOICE, condition, then ^ sign, otherwise ^ sign) ^ sign

    cdef Bit given(self, Bit bit, Bit fact) noexcept:
        """A bit, no later than this one, that equals it wherever `fact` holds."""
        cdef Gate* gate = &self.gates[bit >> 1]
        if bit >> 1 == fact >> 1:
            return bit == fact
        if gate.kind == CHOICE and gate.a >> 1 == fact >> 1:
            return (gate.b if gate.a == fact else gate.c) ^ bit & 1
        if gate.kind == AND and (gate.a == fact or gate.b == fact):
            return gate.a ^ gate.b ^ fact ^ bit & 1
        if gate.kind == AND and (gate.a == fact ^ 1 or gate.b == fact ^ 1):
            return bit & 1
        return bit

    cdef Bit carry(self, Bit a, Bit b, Bit c) except -1:
        put_in_order(&a, &b, &c)
        if a >> 1 == b >> 1:
            return a if a == b else c
        if b >> 1 == c >> 1:
            return b if b == c else a
        if a <= ONE:
            return self.both(b ^ a, c ^ a) ^ a
        cdef Bit sign = a & 1
        return self.intern(CARRY, a ^ sign, b ^ sign, c ^ sign) ^ sign

    cdef Bit sum(self, Bit a, Bit b, Bit c) except -1:
        """Its inputs keep their signs, so that the carry of the same adder can be found."""
        put_in_order(&a, &b, &c)
        if a >> 1 == b >> 1 or b >> 1 == c >> 1:
            return a ^ b ^ c
        if a <= ONE:
            return self.differ(b, c) ^ a
        cdef Bit sign = a & 1
        return self.intern(SUM, a ^ sign, b ^ sign, c ^ sign) ^ sign


cdef inline void put_in_order(Bit* a, Bit* b, Bit* c) noexcept:
    if a[0] > b[0]:
        a[0], b[0] = b[0], a[0]
    if b[0] > c[0]:
        b[0], c[0] = c[0], b[0]
    if a[0] > b[0]:
        a[0], b[0] = b[0], a[0]
