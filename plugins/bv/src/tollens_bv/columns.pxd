# Sums and products. Every summand's bits are dropped into columns by weight, and each column is
# then reduced to one bit by a chain of adders, whose carries go to the next.

from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from tollens_bv.gates cimport ONE, ZERO, Bit, Gates, Word


cdef struct Columns:
    vector[Word] bits
    vector[long long] constants  # by column; any integer


cdef inline int clear(Columns* columns, size_t width) except -1:
    columns.bits.clear()
    columns.bits.resize(width)
    columns.constants.assign(width, 0)
    return 0


cdef inline int drop(Columns* columns, Bit bit, size_t column, bint negative) except -1:
    """Add or subtract a bit, by way of -b = (not b) - 1."""
    if negative:
        bit ^= 1
        columns.constants[column] -= 1
    if bit <= ONE:
        columns.constants[column] += bit
    else:
        columns.bits[column].push_back(bit)
    return 0


cdef inline size_t signed_length(const Word& word) noexcept:
    """Its length without the copies of its sign. The last bit that is left weighs negatively."""
    cdef size_t length = word.size()
    while length > 1 and word[length - 1] == word[length - 2]:
        length -= 1
    return length


cdef inline int add_row(
    Gates gates, Columns* columns, const Word& word, Bit factor, size_t shift, bint negative
) except -1:
    """Add or subtract `factor * word << shift`."""
    cdef size_t place, length = signed_length(word), room = word.size() - shift
    cdef bint is_sign
    for place in range(min(length, room)):
        gates.tick()
        is_sign = place + 1 == length and length < room
        drop(columns, gates.both(factor, word[place]), shift + place, negative != is_sign)
    return 0


cdef inline int add_product(Gates gates, Columns* columns, const Word& a, const Word& b) except -1:
    cdef size_t place, length = signed_length(b)
    for place in range(length):
        if b[place] != ZERO:
            add_row(gates, columns, a, b[place], place, place + 1 == length and length < b.size())
    return 0


cdef inline int add_multiple(
    Gates gates, Columns* columns, const Word& word, const Word& constant
) except -1:
    """A run of three or more ones in the constant costs two rows: 0111 is 1000 - 0001."""
    cdef size_t place, start = 0, end, width = word.size()
    while start < width:
        end = start
        while end < width and constant[end] == ONE:
            end += 1
        if end - start + (end == width) > 2:
            add_row(gates, columns, word, ONE, start, True)
            if end < width:
                add_row(gates, columns, word, ONE, end, False)
        else:
            for place in range(start, end):
                add_row(gates, columns, word, ONE, place, False)
        start = end + 1
    return 0


cdef inline int merge_repeats(Columns* columns, size_t column) except -1:
    """Sort a column, so that the order of the operands does not matter, and pair off its twins."""
    cdef Word* bits = &columns.bits[column]
    cdef size_t index, kept = 0
    cdef Bit bit
    sort(bits.begin(), bits.end())
    for index in range(bits.size()):
        bit = bits[0][index]
        if kept and bits[0][kept - 1] >> 1 == bit >> 1:
            kept -= 1
            if bits[0][kept] != bit:
                columns.constants[column] += 1
            elif column + 1 < columns.bits.size():
                columns.bits[column + 1].push_back(bit)
        else:
            bits[0][kept] = bit
            kept += 1
    bits.resize(kept)
    return 0


cdef inline int total(Gates gates, Columns* columns, Word* result) except -1:
    cdef size_t column, index, width = columns.bits.size()
    cdef Word carries, queue
    cdef Word* bits
    cdef Bit partial
    result.clear()
    for column in range(width):
        merge_repeats(columns, column)
        bits = &columns.bits[column]
        if columns.constants[column] & 1:
            bits.push_back(ONE)
        if column + 1 < width:
            columns.constants[column + 1] += columns.constants[column] >> 1
        # Each adder takes one new bit and one carry, as in a row of ripple-carry adders.
        queue.clear()
        for index in range(max(bits.size(), carries.size() + 1)):
            if index < bits.size():
                queue.push_back(bits[0][index])
            if 0 < index <= carries.size():
                queue.push_back(carries[index - 1])
        while queue.size() % 2 == 0:
            queue.push_back(ZERO)
        carries.clear()
        partial = queue[0]
        for index in range(1, queue.size(), 2):
            if column + 1 < width:
                carries.push_back(gates.carry(partial, queue[index], queue[index + 1]))
            partial = gates.sum(partial, queue[index], queue[index + 1])
        result.push_back(partial)
    return 0
