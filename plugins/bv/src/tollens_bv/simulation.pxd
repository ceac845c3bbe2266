# Running the gate graph, on one assignment or on many at once.

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from tollens_bv.gates cimport AND, CARRY, CHOICE, XOR, Bit, Gate, Gates, Kind

cdef enum:
    LANES = 8  # machine words to a gate, which the C compiler turns into vector instructions
    INPUTS_IN_A_WORD = 6
    INPUTS_IN_A_BLOCK = 9


cdef inline uint64_t output(Kind kind, uint64_t a, uint64_t b, uint64_t c) noexcept:
    if kind == AND:
        return a & b
    if kind == CHOICE:
        return c ^ a & (b ^ c)
    if kind == CARRY:
        return a & b | c & (a | b)
    return a ^ b ^ c


cdef inline void run_block(Kind kind, Gate gate, uint64_t* values, size_t number) noexcept:
    cdef uint64_t[LANES] block
    cdef int lane
    for lane in range(LANES):
        block[lane] = output(
            kind,
            values[(gate.a >> 1) * LANES + lane] ^ -<uint64_t> (gate.a & 1),
            values[(gate.b >> 1) * LANES + lane] ^ -<uint64_t> (gate.b & 1),
            values[(gate.c >> 1) * LANES + lane] ^ -<uint64_t> (gate.c & 1),
        )
    for lane in range(LANES):
        values[number * LANES + lane] = block[lane]


cdef inline int extract_cone(
    Gates gates, Bit root, vector[int]* inputs, vector[Gate]* program
) except -1:
    """Copy the gates beneath a root, numbered after the inputs. Returns the root's new bit."""
    cdef vector[int] places = vector[int]((root >> 1) + 1)
    cdef int number
    cdef Gate gate
    places[root >> 1] = 1
    for number in range(root >> 1, 0, -1):
        gate = gates.gates[number]
        if places[number] and gate.kind >= AND:
            places[gate.a >> 1] = places[gate.b >> 1] = places[gate.c >> 1] = 1
        elif places[number]:
            inputs.push_back(number)
            places[number] = inputs.size()
    places[0] = 0
    for number in range(1, (root >> 1) + 1):
        gate = gates.gates[number]
        if places[number] and gate.kind >= AND:
            gate.a = 2 * places[gate.a >> 1] | gate.a & 1
            gate.b = 2 * places[gate.b >> 1] | gate.b & 1
            gate.c = 2 * places[gate.c >> 1] | gate.c & 1
            program.push_back(gate)
            places[number] = inputs.size() + program.size()
    return 2 * places[root >> 1] | root & 1


cdef inline uint64_t input_pattern(size_t index, uint64_t word) noexcept:
    """Bit `index` of the numbers of the 64 assignments in this word."""
    if index >= INPUTS_IN_A_WORD:
        return -(word >> (index - INPUTS_IN_A_WORD) & 1)
    return ~(~<uint64_t> 0 // ((<uint64_t> 1 << (1 << index)) + 1))


cdef inline long long first_solution(
    const vector[Gate]& program, size_t inputs, Bit root, object poll
) except -2:
    """The least assignment, as a number, that makes the root true; or -1."""
    cdef vector[uint64_t] values = vector[uint64_t]((1 + inputs + program.size()) * LANES)
    cdef uint64_t block, hits, work = 0
    cdef size_t index, number
    cdef int lane
    cdef Gate gate
    for block in range(<uint64_t> 1 << max(0, <int> inputs - INPUTS_IN_A_BLOCK)):
        for index in range(inputs):
            for lane in range(LANES):
                values[(1 + index) * LANES + lane] = input_pattern(index, block * LANES + lane)
        for index in range(program.size()):
            gate, number = program[index], 1 + inputs + index
            if gate.kind == AND:  # a constant kind gives each call a loop without branches
                run_block(AND, gate, values.data(), number)
            elif gate.kind == CHOICE:
                run_block(CHOICE, gate, values.data(), number)
            elif gate.kind == CARRY:
                run_block(CARRY, gate, values.data(), number)
            else:
                run_block(XOR, gate, values.data(), number)
        for lane in range(LANES):
            hits = values[(root >> 1) * LANES + lane] ^ -<uint64_t> (root & 1)
            if hits:
                index = 0
                while not hits >> index & 1:
                    index += 1
                return (block * LANES + lane) * 64 + index
        work += program.size()
        if work >> 20:
            work = 0
            poll()
    return -1
