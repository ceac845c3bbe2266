"""Where the time goes. Each moment is charged to one phase, so the figures add up.

It is compiled because a timed theory is called up to a million times a second.
"""

cimport cython
from cpython.time cimport monotonic
from libcpp.vector cimport vector


@cython.final
cdef class Stopwatch:
    cdef dict places  # of each phase in `spent`; None is the phase in which nothing is timed
    cdef vector[double] spent
    cdef size_t running
    cdef double since

    def __init__(self):
        self.places = {}
        self.running, self.since = self.place(None), monotonic()

    def switch(self, phase):
        self.enter(self.place(phase))

    def timed(self, str phase, function):
        cdef Timed timed = Timed.__new__(Timed)
        timed.stopwatch, timed.place, timed.function = self, self.place(phase), function
        return timed

    def seconds(self):
        return {phase: self.spent[place] for phase, place in self.places.items() if place}

    cdef size_t place(self, object phase):
        if phase not in self.places:
            self.places[phase] = self.spent.size()
            self.spent.push_back(0)
        return self.places[phase]

    cdef inline void enter(self, size_t place) noexcept:
        cdef double now = monotonic()
        self.spent[self.running] += now - self.since
        self.running, self.since = place, now


@cython.final
cdef class Timed:
    cdef Stopwatch stopwatch
    cdef size_t place
    cdef object function

    def __call__(self, *args, **keywords):
        cdef size_t outer = self.stopwatch.running
        self.stopwatch.enter(self.place)
        try:
            return self.function(*args, **keywords)
        finally:
            self.stopwatch.enter(outer)
