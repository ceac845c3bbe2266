# A hash table from which entries leave in the reverse of the order in which they came. With
# linear probing, that makes a removal one store.

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector


cdef struct Slot:
    uint64_t key  # 0 where the slot is free
    int value


cdef struct Table:
    vector[Slot] slots  # a power of two of them, under half in use
    vector[uint32_t] history  # the slots in use, the oldest first
    size_t mask


cdef inline size_t home(Table* table, uint64_t key) noexcept:
    return (key * 0x9E3779B97F4A7C15ULL >> 32) & table.mask


cdef inline size_t probe(Table* table, uint64_t key, size_t place) noexcept:
    """From `place` on, the first slot that has this key or is free."""
    while table.slots[place].key != key and table.slots[place].key != 0:
        place = (place + 1) & table.mask
    return place


cdef inline int fill(Table* table, size_t place, uint64_t key, int value) except -1:
    table.slots[place] = Slot(key, value)
    table.history.push_back(place)
    if 3 * table.history.size() > table.mask:
        resize(table, 2 * table.slots.size())
    return 0


cdef inline int resize(Table* table, size_t size) except -1:
    cdef vector[Slot] old
    cdef Slot slot
    cdef size_t index, place
    old.swap(table.slots)
    table.slots.resize(size)
    table.mask = size - 1
    for index in range(table.history.size()):
        slot = old[table.history[index]]
        place = probe(table, 0, home(table, slot.key))
        table.slots[place] = slot
        table.history[index] = place
    return 0


cdef inline void truncate(Table* table, size_t count) noexcept:
    while table.history.size() > count:
        table.slots[table.history.back()].key = 0
        table.history.pop_back()
