# Comparators, shifters and the divider.

from tollens_bv.gates cimport ONE, ZERO, Bit, Gates, Word


cdef inline Bit equal(Gates gates, const Word& a, const Word& b) except -1:
    """From the top down, so that tests for small values share their leading zeros."""
    cdef Bit same = ONE
    cdef int place
    for place in range(<int> a.size() - 1, -1, -1):
        same = gates.both(same, gates.differ(a[place], b[place]) ^ 1)
    return same


cdef inline Bit less(Gates gates, const Word& a, const Word& b, bint is_signed) except -1:
    """The borrow of a - b, which shares its gates with that difference."""
    cdef Bit borrow = ZERO, flip
    cdef size_t place
    for place in range(a.size()):
        flip = is_signed and place + 1 == a.size()
        borrow = gates.carry(a[place] ^ 1 ^ flip, b[place] ^ flip, borrow)
    return borrow


cdef inline int shift_down(Gates gates, Word* word, const Word& amount, Bit fill) except -1:
    """A barrel shifter, in place."""
    cdef size_t stage, place, step, width = word.size()
    cdef Bit too_far = ZERO
    for stage in range(width):
        step = <size_t> 1 << min(stage, <size_t> 31)
        if step >= width:
            too_far = gates.either(too_far, amount[stage])
            continue
        for place in range(width):
            word[0][place] = gates.choose(
                amount[stage],
                word[0][place + step] if place + step < width else fill,
                word[0][place],
            )
    for place in range(width):
        word[0][place] = gates.choose(too_far, fill, word[0][place])
    return 0


cdef inline size_t unsigned_length(const Word& word) noexcept:
    cdef size_t length = word.size()
    while length and word[length - 1] == ZERO:
        length -= 1
    return length


cdef inline int divide(
    Gates gates, const Word& dividend, const Word& divisor, Word* quotient, Word* remainder
) except -1:
    """Long division. The partial remainder has only as many bits as can be set."""
    cdef int step, width = dividend.size()
    cdef size_t place, longest = unsigned_length(divisor)
    cdef Word clear_from = Word(width + 1, ONE)  # whether the divisor is 0 from each place up
    cdef Word borrows
    cdef Bit fits
    for step in range(width - 1, -1, -1):
        clear_from[step] = gates.both(clear_from[step + 1], divisor[step] ^ 1)
    quotient.assign(width, clear_from[0])
    remainder.clear()
    for step in range(<int> unsigned_length(dividend) - 1, -1, -1):
        remainder.insert(remainder.begin(), dividend[step])
        borrows.assign(1, ZERO)
        for place in range(remainder.size()):
            gates.tick()
            borrows.push_back(gates.carry(remainder[0][place] ^ 1, divisor[place], borrows.back()))
        fits = gates.both(borrows.back() ^ 1, clear_from[remainder.size()])
        quotient[0][step] = fits
        remainder.resize(min(remainder.size(), longest))
        for place in range(remainder.size()):
            remainder[0][place] = gates.choose(
                fits,
                gates.sum(remainder[0][place] ^ 1, divisor[place], borrows[place]) ^ 1,
                remainder[0][place],
            )
    for place in range(remainder.size(), dividend.size()):
        remainder.push_back(gates.both(clear_from[0], dividend[place]))
    return 0
