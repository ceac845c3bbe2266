# Clauses for the gates that the atoms depend on, and for no others.
#
# A gate that has a literal has its clauses, in both directions, so a later call adds only what is
# new. A tree of `and`s with no other user becomes one wide gate. A full adder gets the fourteen
# clauses under which unit propagation is complete (Brain, Hadarean, Kroening and Martins, 2016).

from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from tollens_bv.gates cimport AND, CARRY, CHOICE, ONE, SUM, XOR, Bit, Gate, Gates, Word


cdef struct Tie:  # a bit that must equal one of the engine's literals
    Bit bit
    int literal


cdef enum Use:
    UNUSED
    INLINED  # its one user is an `and`, which takes over its inputs
    NAMED


cdef struct Clauses:
    vector[int] literals  # by gate; 0 for none
    vector[Tie] ties
    size_t ties_written
    vector[char] uses  # by gate; UNUSED between calls
    vector[int] cone  # the gates that are being written
    vector[int] numbers  # clauses that the engine has yet to get, each ended by 0
    long long count


cdef inline int literal_of(Clauses* clauses, Bit bit) noexcept:
    return -clauses.literals[bit >> 1] if bit & 1 else clauses.literals[bit >> 1]


cdef inline int reach(Clauses* clauses, Bit bit, bint from_and, Gates gates) except -1:
    cdef int number = bit >> 1
    if number == 0 or clauses.literals[number]:
        return 0
    if clauses.uses[number] != UNUSED:
        clauses.uses[number] = NAMED
        return 0
    clauses.cone.push_back(number)
    from_and &= not bit & 1 and gates.gates[number].kind == AND
    clauses.uses[number] = INLINED if from_and else NAMED
    return 0


cdef inline int find_cone(Clauses* clauses, Gates gates) except -1:
    """Collect the gates without literals beneath the new ties, inputs first."""
    cdef size_t index
    cdef Gate gate
    clauses.literals.resize(gates.gates.size())
    clauses.uses.resize(gates.gates.size())
    clauses.cone.clear()
    for index in range(clauses.ties_written, clauses.ties.size()):
        reach(clauses, clauses.ties[index].bit, False, gates)
    index = 0
    while index < clauses.cone.size():
        gates.tick()
        gate = gates.gates[clauses.cone[index]]
        index += 1
        if gate.kind >= AND:
            reach(clauses, gate.a, gate.kind == AND, gates)
            reach(clauses, gate.b, gate.kind == AND, gates)
            reach(clauses, gate.c, False, gates)
    sort(clauses.cone.begin(), clauses.cone.end())
    return 0


cdef inline int write_ties(Clauses* clauses) except -1:
    """A gate that has no literal yet takes its atom's."""
    cdef Tie tie
    cdef int own
    while clauses.ties_written < clauses.ties.size():
        tie = clauses.ties[clauses.ties_written]
        clauses.ties_written += 1
        own = literal_of(clauses, tie.bit)
        if tie.bit <= ONE:
            write(clauses, tie.literal if tie.bit == ONE else -tie.literal, 0, 0, 0)
        elif not own:
            clauses.literals[tie.bit >> 1] = -tie.literal if tie.bit & 1 else tie.literal
        elif own != tie.literal:
            write_dual(clauses, own, -tie.literal, 0, 0)
    return 0


cdef inline int name_cone(Clauses* clauses, object new_literal) except -1:
    """The engine starts with its newest variables, and these should be the circuit's inputs."""
    cdef int number, variable, count = 0
    for number in clauses.cone:
        count += clauses.uses[number] == NAMED and not clauses.literals[number]
    variable = new_literal(count) + count - 1 if count else 0
    for number in clauses.cone:
        if clauses.uses[number] == NAMED and not clauses.literals[number]:
            clauses.literals[number] = variable
            variable -= 1
        clauses.uses[number] = UNUSED
    return 0


cdef inline int write(Clauses* clauses, int a, int b, int c, int d) except -1:
    cdef int literal
    for literal in (a, b, c, d):
        if literal:
            clauses.numbers.push_back(literal)
    clauses.numbers.push_back(0)
    clauses.count += 1
    return 0


cdef inline int write_dual(Clauses* clauses, int a, int b, int c, int d) except -1:
    write(clauses, a, b, c, d)
    return write(clauses, -a, -b, -c, -d)


cdef inline int write_and(Clauses* clauses, Gates gates, int number) except -1:
    cdef Word inputs
    cdef size_t index = 0
    cdef int literal, output = clauses.literals[number]
    cdef Gate gate = gates.gates[number]
    inputs.push_back(gate.a)
    inputs.push_back(gate.b)
    while index < inputs.size():
        literal = literal_of(clauses, inputs[index])
        if literal:
            write(clauses, -output, literal, 0, 0)
            index += 1
        else:
            gate = gates.gates[inputs[index] >> 1]
            inputs[index] = gate.a
            inputs.push_back(gate.b)
    for index in range(inputs.size()):
        clauses.numbers.push_back(-literal_of(clauses, inputs[index]))
    return write(clauses, output, 0, 0, 0)


cdef inline int write_gate(Clauses* clauses, Gates gates, int number) except -1:
    cdef Gate gate = gates.gates[number]
    cdef int output = clauses.literals[number]
    if not output or gate.kind < AND:
        return 0
    if gate.kind == AND:
        return write_and(clauses, gates, number)
    cdef int a = literal_of(clauses, gate.a), b = literal_of(clauses, gate.b)
    cdef int c = literal_of(clauses, gate.c), carry
    if gate.kind == XOR:
        b, c = -b, b
    if gate.kind == XOR or gate.kind == CHOICE:
        write(clauses, -a, -b, output, 0)
        write(clauses, -a, b, -output, 0)
        write(clauses, a, -c, output, 0)
        write(clauses, a, c, -output, 0)
    elif gate.kind == CARRY:
        write_dual(clauses, a, b, -output, 0)
        write_dual(clauses, a, c, -output, 0)
        write_dual(clauses, b, c, -output, 0)
    elif gate.kind == SUM:
        write_dual(clauses, a, b, c, -output)
        carry = clauses.literals[gates.table[gates.slot(CARRY, gate.a, gate.b, gate.c)]]
        if carry:
            write_dual(clauses, output, carry, -a, 0)
            write_dual(clauses, output, carry, -b, 0)
            write_dual(clauses, output, carry, -c, 0)
        else:
            write_dual(clauses, -a, b, c, output)
            write_dual(clauses, a, -b, c, output)
            write_dual(clauses, a, b, -c, output)
    return 0
