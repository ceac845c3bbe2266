"""Clauses over numbered variables, kept flat: they reach the engine without becoming terms."""

cimport cython

from tollens._budget cimport Budget, tick
from tollens._sat.engine cimport Engine


@cython.final
cdef class Cnf:
    def __init__(self, clauses=()):
        for clause in clauses:
            for number in clause:
                if type(number) is not int or not 0 < abs(number) <= MOST_VARIABLES:
                    raise ValueError(
                        f"{number!r} is no literal: use 1 to {MOST_VARIABLES}, or their negatives"
                    )
                self.numbers.push_back(number)
                self.variables = max(self.variables, <int> abs(number))
            self.numbers.push_back(0)
            self.clauses += 1

    def __len__(self):
        return self.clauses

    def __iter__(self):
        cdef list clause = []
        cdef size_t index
        for index in range(self.numbers.size()):
            if self.numbers[index]:
                clause.append(self.numbers[index])
            else:
                yield clause
                clause = []

    def _flatten(self):
        flat = (<char*> self.numbers.data())[:self.numbers.size() * sizeof(int)]
        return flat, self.variables, self.clauses

    @staticmethod
    def _from_flat(bytes flat not None, int variables, Py_ssize_t clauses):
        cdef Cnf cnf = Cnf()
        cdef int* numbers = <int*> <char*> flat
        cnf.numbers.assign(numbers, numbers + len(flat) // sizeof(int))
        cnf.variables, cnf.clauses = variables, clauses
        return cnf

    def _load(self, Engine engine, int guard, Budget budget):
        cdef int offset = engine.variables, number
        cdef vector[int] clause
        for _ in range(self.variables):
            tick(budget)
            engine.new_variable()
        for number in self.numbers:
            if number:
                clause.push_back(number + offset if number > 0 else number - offset)
                continue
            if guard:
                clause.push_back(-guard)
            tick(budget)
            engine.add(clause.data(), clause.size())
            clause.clear()
        return offset

    def _read(self, Engine engine, int offset):
        cdef int variable
        return bytes([
            engine.state.trail.values[2 * (variable + offset)] > 0
            for variable in range(1, self.variables + 1)
        ])

    def _holds(self, bytes values not None):
        cdef bint satisfied = False
        cdef int number
        for number in self.numbers:
            if number:
                satisfied |= values[abs(number) - 1] == (number > 0)
            elif satisfied:
                satisfied = False
            else:
                return False
        return True
