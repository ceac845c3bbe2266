"""Bit-blasting: each term is a word of bits in the gate graph, and a formula is one bit."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from tollens_bv.circuits cimport divide, equal, less, shift_down
from tollens_bv.clauses cimport (
    Clauses, Tie, find_cone, literal_of, name_cone, write_gate, write_ties
)
from tollens_bv.columns cimport (
    Columns, add_multiple, add_product, add_row, clear, signed_length, total
)
from tollens_bv.gates cimport AND, INPUT, ONE, RESULT, ZERO, Bit, Gate, Gates, Word
from tollens_bv.simulation cimport extract_cone, first_solution, output

from tollens import BOOL, plugin
from tollens_bv import operators

cdef size_t NUMBERS_AT_A_TIME = 1 << 18
cdef size_t POLLED_WIDTH = 256

cdef enum Circuit:
    NONE
    INVERTER, CONJUNCTION, DISJUNCTION, PARITY, MULTIPLEXER
    JOIN, SLICE, SIGN_COPIES
    EQUALITY, BELOW, SIGNED_BELOW
    LEFT_SHIFT, RIGHT_SHIFT, SIGNED_SHIFT
    ADDER, MULTIPLIER, QUOTIENT, REMAINDER

cdef dict CIRCUITS = {
    plugin.NOT: INVERTER, plugin.AND: CONJUNCTION, plugin.OR: DISJUNCTION,
    plugin.ITE: MULTIPLEXER, plugin.EQ: EQUALITY,
    operators.BVNOT: INVERTER, operators.BVAND: CONJUNCTION, operators.BVOR: DISJUNCTION,
    operators.BVXOR: PARITY,
    operators.CONCAT: JOIN, operators.EXTRACT: SLICE, operators.SIGN_EXTEND: SIGN_COPIES,
    operators.BVULT: BELOW, operators.BVSLT: SIGNED_BELOW,
    operators.BVSHL: LEFT_SHIFT, operators.BVLSHR: RIGHT_SHIFT, operators.BVASHR: SIGNED_SHIFT,
    operators.BVADD: ADDER, operators.BVMUL: MULTIPLIER,
    operators.BVUDIV: QUOTIENT, operators.BVUREM: REMAINDER,
}
cdef object BVMUL = operators.BVMUL


cdef inline size_t width_of(object term) except 0:
    sort = term.sort
    return 1 if sort is BOOL else sort.indices[0]


cdef int spell_out(object value, size_t width, Word* word) except -1:
    cdef bytes digits = int(value).to_bytes((width + 7) // 8, "little")
    cdef const unsigned char* octets = digits
    cdef size_t place
    word.resize(width)
    for place in range(width):
        word[0][place] = octets[place >> 3] >> (place & 7) & 1
    return 0


@cython.final
cdef class Blaster:
    cdef Gates gates
    cdef dict places  # a term's index in `words`
    cdef vector[Word] words
    cdef Columns columns
    cdef Clauses clauses
    cdef size_t abstract_from
    cdef readonly list abstracted
    cdef vector[char] values  # by gate, as far as they have been simulated

    def __init__(self, poll, size_t abstract_from=0):
        self.gates, self.places = Gates(poll), {}
        self.abstract_from, self.abstracted = abstract_from, []

    def __contains__(self, term):
        return term in self.places

    cdef inline Word* bits(self, object term) except NULL:
        return &self.words[<size_t> self.places[term]]

    cdef int keep(self, object term, Word* word) except -1:
        self.gates.tick()
        if word.size() > POLLED_WIDTH:  # work on such a word takes time even if it makes no gate
            self.gates.poll()
        self.places[term] = self.words.size()
        self.words.resize(self.words.size() + 1)
        self.words.back().swap(word[0])
        return 0

    def add(self, term):
        cdef Word word
        cdef Circuit circuit = CIRCUITS.get(term.op, NONE)
        cdef size_t place
        if circuit == NONE:
            if not term.is_value:
                return False
            spell_out(term.value, width_of(term), &word)
        elif circuit >= MULTIPLIER and self.is_costly(term.args, circuit):
            for place in range(width_of(term)):
                word.push_back(self.gates.append(RESULT, len(self.abstracted), place, 0))
            self.abstracted.append(term)
        else:
            self.build(term, circuit, &word)
        self.keep(term, &word)
        return True

    def add_unknown(self, term, int literal=0):
        cdef Word word
        for _ in range(width_of(term)):
            word.push_back(self.gates.append(INPUT, ZERO, 0, 0))
        if literal:
            self.clauses.literals.resize(self.gates.gates.size())
            self.clauses.literals[word[0] >> 1] = literal
        self.keep(term, &word)

    def add_synonym(self, term, known):
        self.places[term] = self.places[known]

    cdef bint is_costly(self, tuple args, Circuit circuit) except -1:
        """Whether the circuit is as large as that for two unknowns of `abstract_from` bits."""
        if not self.abstract_from or len(args) != 2 or args[0].is_value and circuit == MULTIPLIER:
            return False
        cdef size_t first = signed_length(self.bits(args[0])[0])
        cdef size_t second = signed_length(self.bits(args[1])[0])
        return first * second >= self.abstract_from * self.abstract_from

    cdef int build(self, object term, Circuit circuit, Word* word) except -1:
        cdef tuple args = term.args
        cdef Gates gates = self.gates
        cdef Word* first = self.bits(args[0])
        cdef Word* last = self.bits(args[len(args) - 1])
        cdef Word unwanted
        cdef size_t high, low
        if circuit <= MULTIPLEXER:
            self.build_bitwise(args, circuit, word)
        elif circuit == JOIN:
            for arg in reversed(args):
                first = self.bits(arg)
                word.insert(word.end(), first.begin(), first.end())
        elif circuit == SLICE:
            high, low = term.indices
            word.assign(first.data() + low, first.data() + high + 1)
        elif circuit == SIGN_COPIES:
            word[0] = first[0]
            word.resize(width_of(term), first.back())
        elif circuit == EQUALITY:
            word.push_back(equal(gates, first[0], last[0]))
        elif circuit == BELOW or circuit == SIGNED_BELOW:
            word.push_back(less(gates, first[0], last[0], circuit == SIGNED_BELOW))
        elif circuit == LEFT_SHIFT:
            word[0] = first[0]
            reverse(word.begin(), word.end())
            shift_down(gates, word, last[0], ZERO)
            reverse(word.begin(), word.end())
        elif circuit == RIGHT_SHIFT or circuit == SIGNED_SHIFT:
            word[0] = first[0]
            shift_down(gates, word, last[0], first.back() if circuit == SIGNED_SHIFT else ZERO)
        elif circuit == ADDER:
            self.build_sum(args, word)
        elif circuit == MULTIPLIER:
            self.build_product(args, word)
        elif circuit == QUOTIENT:
            divide(gates, first[0], last[0], word, &unwanted)
        else:
            divide(gates, first[0], last[0], &unwanted, word)
        return 0

    cdef int build_bitwise(self, tuple args, Circuit circuit, Word* word) except -1:
        cdef Word* other
        cdef size_t place
        cdef Py_ssize_t index, start = circuit == MULTIPLEXER
        cdef Bit bit, condition = self.bits(args[0]).front()
        word[0] = self.bits(args[start])[0]
        if circuit == INVERTER:
            for place in range(word.size()):
                word[0][place] ^= 1
        for index in range(start + 1, len(args)):
            other = self.bits(args[index])
            for place in range(word.size()):
                bit = word[0][place]
                if circuit == CONJUNCTION:
                    bit = self.gates.both(bit, other[0][place])
                elif circuit == DISJUNCTION:
                    bit = self.gates.either(bit, other[0][place])
                elif circuit == PARITY:
                    bit = self.gates.differ(bit, other[0][place])
                else:
                    bit = self.gates.choose(condition, bit, other[0][place])
                word[0][place] = bit
        return 0

    cdef int build_sum(self, tuple args, Word* word) except -1:
        cdef size_t width = width_of(args[0])
        cdef bint negative
        minus_one = (<object> 1 << width) - 1
        clear(&self.columns, width)
        for arg in args:
            negative = arg.op is BVMUL and len(arg.args) == 2 and arg.args[0].is_value
            negative = negative and arg.args[0].value == minus_one
            if negative:
                arg = arg.args[1]
            add_row(self.gates, &self.columns, self.bits(arg)[0], ONE, 0, negative)
        return total(self.gates, &self.columns, word)

    cdef int build_product(self, tuple args, Word* word) except -1:
        cdef Py_ssize_t index
        word[0] = self.bits(args[0])[0]
        for index in range(1, len(args)):
            clear(&self.columns, word.size())
            if index == 1 and args[0].is_value:
                add_multiple(self.gates, &self.columns, self.bits(args[1])[0], word[0])
            else:
                add_product(self.gates, &self.columns, self.bits(args[index])[0], word[0])
            total(self.gates, &self.columns, word)
        return 0

    def tie(self, atom, int literal):
        self.clauses.ties.push_back(Tie(self.bits(atom).front(), literal))

    def make_exact(self, term, context):
        cdef Word exact
        cdef Word* results = self.bits(term)
        cdef size_t place
        cdef int number
        self.build(term, CIRCUITS[term.op], &exact)
        self.clauses.literals.resize(self.gates.gates.size())
        for place in range(exact.size()):
            number = results[0][place] >> 1
            if not self.clauses.literals[number]:
                self.clauses.literals[number] = context.new_literal()
            self.clauses.ties.push_back(Tie(exact[place], self.clauses.literals[number]))

    def write(self, context):
        cdef int number
        find_cone(&self.clauses, self.gates)
        write_ties(&self.clauses)
        name_cone(&self.clauses, context.new_literal)
        for number in self.clauses.cone:
            write_gate(&self.clauses, self.gates, number)
            if self.gates.gates[number].kind == INPUT and self.gates.gates[number].a == ONE:
                context.prefer_phase(self.clauses.literals[number])
            if self.clauses.numbers.size() > NUMBERS_AT_A_TIME:
                self.hand_over(context)
        self.hand_over(context)

    cdef int hand_over(self, object context) except -1:
        cdef vector[int]* numbers = &self.clauses.numbers
        context.poll()
        if numbers.size():
            size = numbers.size() * sizeof(int)
            view = PyMemoryView_FromMemory(<char*> numbers.data(), size, PyBUF_READ)
            context.lemmas_from(view.cast("i"))
            numbers.clear()
        return 0

    def suggest(self, term, value):
        cdef Word digits
        cdef Word* word = self.bits(term)
        cdef size_t place
        spell_out(value, word.size(), &digits)
        for place in range(word.size()):
            if self.gates.gates[word[0][place] >> 1].kind == INPUT:
                self.gates.gates[word[0][place] >> 1].a = digits[place]

    def forget_values(self):
        self.values.clear()

    def simulate(self, truth):
        cdef size_t number
        cdef Gate gate
        cdef Word result
        cdef int literal
        self.clauses.literals.resize(self.gates.gates.size())
        for number in range(self.values.size(), self.gates.gates.size()):
            gate = self.gates.gates[number]
            if gate.kind == RESULT:
                if gate.b == 0:
                    term = self.abstracted[gate.a]
                    value = term.op.evaluate(term, *map(self.value, term.args))
                    spell_out(value, width_of(term), &result)
                    self.gates.poll()
                self.values.push_back(result[gate.b])
            elif gate.kind >= AND:
                self.values.push_back(self.computed(gate))
            else:
                literal = self.clauses.literals[number]
                self.values.push_back(truth(literal) is True if literal else gate.a)

    cdef inline char holds(self, Bit bit) noexcept:
        return self.values[bit >> 1] ^ bit & 1

    cdef inline char computed(self, Gate gate) noexcept:
        return output(gate.kind, self.holds(gate.a), self.holds(gate.b), self.holds(gate.c))

    def value(self, term):
        cdef Word* word = self.bits(term)
        cdef size_t place
        cdef unsigned long long small = 0
        if word.size() <= 64:
            for place in range(word.size()):
                small |= <unsigned long long> self.holds(word[0][place]) << place
            return small
        cdef vector[unsigned char] octets = vector[cython.uchar]((word.size() + 7) // 8)
        for place in range(word.size()):
            octets[place >> 3] |= self.holds(word[0][place]) << (place & 7)
        return int.from_bytes((<char*> octets.data())[:octets.size()], "little")

    def literals(self, term):
        cdef Bit bit
        self.clauses.literals.resize(self.gates.gates.size())
        return [literal_of(&self.clauses, bit) for bit in self.bits(term)[0]]

    def agrees(self, term, truth):
        cdef Bit bit
        cdef int literal
        for bit in self.bits(term)[0]:
            literal = literal_of(&self.clauses, bit)
            if literal and (truth(literal) is True) != self.holds(bit):
                return False
        return True

    def try_all(self, formulas, most_work):
        cdef Bit root = ONE
        cdef vector[int] inputs
        cdef vector[Gate] program
        cdef size_t index
        for formula in formulas:
            root = self.gates.both(root, self.bits(formula).front())
        root = extract_cone(self.gates, root, &inputs, &program)
        if <object> (1 + program.size()) << inputs.size() > most_work:
            return None
        cdef long long solution = first_solution(program, inputs.size(), root, self.gates.poll)
        if solution < 0:
            return False
        for index in range(inputs.size()):
            self.gates.gates[inputs[index]].a = solution >> index & 1
        self.forget_values()
        self.simulate(None)
        return True

    def statistics(self):
        return {"gates": self.gates.gates.size() - 1, "clauses": self.clauses.count}
