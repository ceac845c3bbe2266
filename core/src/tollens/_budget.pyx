"""The limits on one piece of work: a deadline, a cap on memory, and requests to stop."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.time cimport monotonic
from libc.math cimport INFINITY

import os
import sys

from tollens._errors import Interrupted

cdef double SURVEY_INTERVAL = 0.005


def _resident_megabytes():
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2.0**20
    except OSError:
        import resource  # without /proc, the peak stands in for the present size

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak / (2.0**20 if sys.platform == "darwin" else 2.0**10)


@cython.final
cdef class Budget:
    def __init__(self):
        self.start(None, None)

    def start(self, seconds, megabytes):
        self.deadline = INFINITY if seconds is None else monotonic() + seconds
        self.megabytes = INFINITY if megabytes is None else megabytes
        self.next_survey = 0
        self.reason = None

    def stop(self, reason):
        self.reason = reason

    @property
    def seconds_left(self):
        return self.deadline - monotonic()

    cpdef bint exhausted(self) except -1:
        cdef double now = monotonic()
        if self.reason is None:
            if now >= self.deadline:
                self.reason = "timeout"
            elif now >= self.next_survey:
                self.next_survey = now + SURVEY_INTERVAL
                self.survey()
        return self.reason is not None

    cpdef int poll(self) except -1:
        if self.exhausted():
            raise Interrupted(self.reason)
        return 0

    cdef int survey(self) except -1:
        """The checks that cost too much for every poll."""
        with nogil:  # lets other threads run, such as one that wants to call stop()
            pass
        try:
            PyErr_CheckSignals()
            if self.megabytes != INFINITY and _resident_megabytes() > self.megabytes:
                self.reason = "memout"
        except KeyboardInterrupt:
            self.reason = "interrupted"
        return 0
