"""Ends the process when one call, such as a gcd of huge numbers, runs on past the time limit.

Python runs its signal handlers only between calls. This one is in C: it counts the alarms that
Python has not answered, and passes each on.
"""

from cpython.time cimport monotonic
from libc.math cimport INFINITY
from libc.signal cimport SIGALRM
from libc.string cimport memset, strlen
from posix.signal cimport sigaction, sigaction_t
from posix.unistd cimport _exit, write


cdef extern from "Python.h":
    int PyErr_SetInterruptEx(int number) nogil


cdef int MOST_UNANSWERED = 10
cdef int unanswered = 0
cdef double deadline = INFINITY
cdef bytes held = b""
cdef const char* reply = held
cdef const char* REMARK = b"tollens: unknown: timeout\n"


cdef bint say(int descriptor, const char* text) noexcept nogil:
    return write(descriptor, text, strlen(text)) >= 0


cdef void on_alarm(int number) noexcept nogil:
    global unanswered
    unanswered += 1
    if unanswered > MOST_UNANSWERED and monotonic() > deadline:
        say(2, REMARK)
        _exit(0 if say(1, reply) else 1)
    PyErr_SetInterruptEx(number)


def install():
    cdef sigaction_t action
    memset(&action, 0, sizeof(action))
    action.sa_handler = on_alarm
    sigaction(SIGALRM, &action, NULL)


def answer(double seconds_left, bytes last_reply not None):
    global unanswered, deadline, held, reply
    unanswered = 0
    deadline, held, reply = monotonic() + seconds_left, last_reply, last_reply
