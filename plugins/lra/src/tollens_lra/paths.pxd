# Complete propagation for small, dense problems of differences, such as schedules: every atom that
# a path of bounds decides is implied (Nieuwenhuis and Oliveras, 2005).
#
# Node 0 is the origin. A weight packs a whole real part and a count of deltas into one word.
# Bounds that do not fit, and variables that come later, are passed over: that loses only speed.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from tollens_lra.atoms cimport PATH, Atoms, Cause, Paths
from tollens_lra.distances cimport Link, insert, reset, trace
from tollens_lra.exact cimport Delta, Integer, Rational, compare
from tollens_lra.ladders cimport climb
from tollens_lra.simplex cimport LOWER, NONE, UPPER, Bound, Simplex

cdef enum:
    MOST_NODES = 500
    FEWEST_NODES = 8
    LEAST_EDGES_PER_NODE = 5
    DELTA_BITS = 10  # a path has fewer strict edges than this many bits can count
    WEIGHT_BITS = 40


cdef inline bint map_paths(Atoms atoms) noexcept:
    """Start afresh, at level 0. False if the problem is not of this kind."""
    cdef Paths* paths = &atoms.paths
    cdef Simplex simplex = atoms.simplex
    cdef int count = simplex.variables.size(), size = 1, edges = 0, variable, head, tail
    cdef vector[int] nodes
    nodes.resize(count)
    paths.cells.clear()
    for variable in range(count):
        if not simplex.variables[variable].is_edge:
            return False
        if not simplex.variables[variable].is_slack:
            nodes[variable] = size
            size += 1
        elif atoms.ladders[variable].open or max(
            atoms.place(variable, LOWER), atoms.place(variable, UPPER)
        ) != NONE:
            edges += 1
    if not FEWEST_NODES <= size <= MOST_NODES or edges < LEAST_EDGES_PER_NODE * size:
        return False
    reset(&paths.distances, size)
    paths.subjects.assign(size * size, NONE)
    for variable in range(count):
        head, tail = nodes[variable], 0
        if simplex.variables[variable].is_slack:
            head = nodes[simplex.definitions[variable][0].variable]
            tail = nodes[simplex.definitions[variable][1].variable]
        paths.cells.push_back(tail * size + head)
        paths.subjects[tail * size + head] = 2 * variable + UPPER
        paths.subjects[head * size + tail] = 2 * variable + LOWER
    return True


cdef inline Link link_for(Paths* paths, int variable, int side, int label) noexcept:
    cdef int tail = paths.cells[variable] // paths.distances.size
    cdef int head = paths.cells[variable] % paths.distances.size
    return Link(tail, head, label) if side == UPPER else Link(head, tail, label)


cdef inline bint extend_paths(Atoms atoms, int place) except -1:
    """Take in a new bound. False after a conflict."""
    cdef Paths* paths = &atoms.paths
    cdef Bound* bound = &atoms.simplex.bounds[place]
    cdef Integer* real = &bound.value.real.numerator
    cdef int cell, subject
    if <size_t> bound.variable >= paths.cells.size() or not bound.value.real.is_whole():
        return True
    if not real.is_small() or (real.small() ^ real.small() >> 63) >> WEIGHT_BITS:
        return True
    cdef int64_t weight = real.small() * (1 << DELTA_BITS) + bound.value.delta.sign()
    cdef Link link = link_for(paths, bound.variable, bound.side, place)
    if not insert(
        &paths.distances, link, weight if bound.side == UPPER else -weight, atoms.scopes.empty()
    ):
        return atoms.simplex.check() or atoms.report()
    for cell in paths.distances.improved.data()[:paths.distances.improvements]:
        subject = paths.subjects[cell]
        if subject != NONE and atoms.ladders[subject >> 1].open:
            weight = paths.distances.lengths[cell]
            if not apply_length(atoms, subject >> 1, subject & 1, weight, place):
                return False
    return True


cdef inline bint apply_length(
    Atoms atoms, int variable, int side, int64_t length, int place
) except -1:
    cdef int64_t real = -(-length >> DELTA_BITS)
    cdef int sign = 1 if side == UPPER else -1, own = atoms.place(variable, side)
    cdef bint is_strict = real * (1 << DELTA_BITS) != length
    cdef Delta limit = Delta(
        Rational(Integer.from_small(sign * real)), Rational(Integer(-sign * is_strict))
    )
    if own != NONE and sign * compare(limit, atoms.simplex.bounds[own].value) >= 0:
        return True
    return climb(atoms, variable, side, limit, own, Cause(PATH, side, place + 1))


cdef inline void blame_path(Atoms atoms, int variable, Cause cause) noexcept:
    cdef vector[int]* reasons = &atoms.simplex.reasons
    cdef size_t index
    cdef Link link = link_for(&atoms.paths, variable, cause.side, cause.bounds)
    trace(&atoms.paths.distances, link, reasons)
    for index in range(reasons.size()):
        reasons[0][index] = atoms.simplex.bounds[reasons[0][index]].reason
