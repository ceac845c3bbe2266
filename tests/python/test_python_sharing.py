"""Terms across pickles, processes and threads, and their freeing."""

import copy
import gc
import pickle
import re
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
from formats import FORMATS
from terms import TERMS

from tollens import (
    BOOL,
    Bool,
    Const,
    DeclareSort,
    FreshConst,
    Not,
    Or,
    Solver,
    sat,
    unknown,
    unsat,
)
from tollens._python import pickling
from tollens.plugin import TheorySpec, Value, installed
from tollens_datatypes import Datatypes, DatatypeValue
from tollens_lia import INT, Int, Ints

x, y = Ints("x y")
U = DeclareSort("U")


def in_a_new_process(code, data):
    """What `code` makes of `thing`, in a process that has imported no plugin."""
    program = f"import pickle, sys; thing = pickle.load(sys.stdin.buffer); {code}"
    return subprocess.run(
        [sys.executable, "-c", program], input=data, capture_output=True, check=True
    ).stdout


@pytest.mark.parametrize("name", TERMS)
def test_unpickling_gives_the_same_object(name):
    assert pickle.loads(pickle.dumps(TERMS[name])) is TERMS[name]
    assert copy.deepcopy(TERMS[name]) is TERMS[name]


def test_terms_come_back_the_same_from_another_process():
    data = in_a_new_process("pickle.dump(thing, sys.stdout.buffer)", pickle.dumps(TERMS))
    back = pickle.loads(data)
    assert [name for name in TERMS if back[name] is not TERMS[name]] == []


def test_the_stored_pickle_opens_in_a_new_process():
    """It holds pairs of a term, a sort or a function, and its text when it was stored."""
    data = (FORMATS / "terms-1.pickle").read_bytes()
    stored = pickle.loads(in_a_new_process("pickle.dump(thing, sys.stdout.buffer)", data))
    for thing, text in stored:  # each process numbers fresh names in its own way
        assert re.sub(r"!\d+", "", repr(thing)) == re.sub(r"!\d+", "", text)
    used = {theory for thing, _ in stored for theory in getattr(thing, "theories", ())}
    assert used >= {spec.name for spec in installed(TheorySpec)} - {"quantifiers"}


def test_a_fresh_constant_is_one_constant_across_pickles_and_no_other():
    k = FreshConst(INT)
    data = pickle.dumps(
        [pickle.dumps(k > 0), pickle.dumps(k < 0), pickle.dumps(FreshConst(INT) < 0)]
    )
    code = (
        "from tollens import Solver; a, b, c = map(pickle.loads, thing); "
        "print(Solver().check(a, b), Solver().check(a, c))"
    )
    assert in_a_new_process(code, data).split() == [b"unsat", b"sat"]


def test_depth_and_sharing_cost_neither_stack_nor_space():
    deep, shared = Bool("p"), x
    for _ in range(30_000):
        deep = Not(deep)
    for _ in range(100):
        shared = shared + shared
    assert pickle.loads(pickle.dumps(deep)) is deep
    assert len(pickle.dumps(shared)) < 5000


def test_a_long_datatype_value_pickles():
    (numbers,) = Datatypes({"Numbers": {"end": {}, "more": {"head": INT, "tail": "Numbers"}}})
    value = DatatypeValue(numbers, "end")
    for number in range(5000):
        value = DatatypeValue(numbers, "more", number, value)
    assert pickle.loads(pickle.dumps(value)) is value


def test_another_format_is_refused_by_number(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pickling, "FORMAT", 99)
        data = pickle.dumps(x + 1)
    with pytest.raises(pickle.UnpicklingError, match="format 99"):
        pickle.loads(data)


def test_terms_that_nobody_holds_are_freed():
    class Marker:
        pass

    marker = Marker()
    alive = weakref.ref(marker)
    term = Const("u", U) == Value(marker, U)
    solver = Solver()
    solver.add(Or(term, Const("p", BOOL)))
    assert solver.check() is sat
    del marker, term
    assert alive() is not None
    del solver
    gc.collect()
    assert alive() is None


def test_solvers_in_threads_share_terms():
    numbers = [Int(f"n{place}") for place in range(30)]

    def solve(limit):
        solver = Solver()
        solver.add(a + 2 <= b for a, b in pairwise(numbers))
        solver.add(numbers[0] >= 0, numbers[-1] <= limit)
        return solver.check()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(solve, range(40, 80)))
    finally:
        sys.setswitchinterval(interval)
    assert results == [unsat] * 18 + [sat] * 22


def test_another_thread_interrupts_a_check():
    seats = [[Bool(f"in_{i}_{j}") for j in range(15)] for i in range(16)]
    solver = Solver(timeout=60)
    solver.add(map(Or, seats))
    solver.add(~a[j] | ~b[j] for i, a in enumerate(seats) for b in seats[:i] for j in range(15))
    done = threading.Event()

    def keep_interrupting():
        while not done.wait(0.02):
            solver.interrupt()

    threading.Thread(target=keep_interrupting).start()
    try:
        assert solver.check() is unknown
    finally:
        done.set()
    assert solver.reason_unknown == "interrupted"
