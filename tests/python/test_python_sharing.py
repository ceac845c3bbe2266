"""Terms across pickles, processes and threads, and their freeing."""

import copy
import gc
import pickle
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import pairwise

import pytest

from tollens import (
    BOOL,
    Bool,
    Const,
    DeclareSort,
    ForAll,
    FreshConst,
    Function,
    If,
    Not,
    Or,
    Solver,
    from_smtlib,
    sat,
    simplify,
    unknown,
    unsat,
)
from tollens._python import pickling
from tollens.plugin import Value
from tollens_arrays import ArraySort, ConstArray, Store
from tollens_bv import BitVec, Extract
from tollens_datatypes import Constructor, Datatypes, DatatypeValue, EnumSort, Is, Selector
from tollens_lia import INT, Int, Ints
from tollens_lra import Real

x, y = Ints("x y")
r = Real("r")
U = DeclareSort("U")
f = Function("f", U, INT)
ROW = ArraySort(INT, INT)
COLOUR = EnumSort("Colour", ["red", "green"])
TREE, FOREST = Datatypes(
    {
        "Tree": {"node": {"colour": COLOUR, "label": ROW, "children": "Forest"}},
        "Forest": {"nil": {}, "cons": {"first": "Tree", "rest": "Forest"}},
    }
)
tree = Const("tree", TREE)

SAMPLES = {
    "bit-vectors": Extract(3, 0, BitVec("b", 8) + 1) < 5,
    "datatypes": Is(Constructor(FOREST, "cons")(tree, "nil"), "nil")
    | (Selector(TREE, "colour")(tree) == "red"),
    "parametric": from_smtlib(
        """(declare-datatype Maybe (par (X) ((none) (some (it (Array Int X))))))
        (declare-const m (Maybe Real))
        (assert (or (= m (as none (Maybe Real))) (= m (some (it m)))))"""
    )[0],
    "arithmetic": x // 2 + x % 3 - abs(y) <= r / 3 + Fraction(1, 2),
    "rewritten": simplify(r * r * 2 + r / (r + 1) > x // y),
    "functions": If(Bool("p"), f(Const("u", U)), 1) != x,
    "arrays": Store(ConstArray(ROW, 0), x, y)[1] == 2,
    "fresh": FreshConst(INT) < FreshConst(INT),
    "quantified": ForAll([x], x * 2 != y),
    "sort": ArraySort(U, ROW),
    "function": f,
}


def in_a_new_process(code, data):
    """What `code` makes of `thing`, in a process that has imported no plugin."""
    program = f"import pickle, sys; thing = pickle.load(sys.stdin.buffer); {code}"
    return subprocess.run(
        [sys.executable, "-c", program], input=data, capture_output=True, check=True
    ).stdout


@pytest.mark.parametrize("name", SAMPLES)
def test_unpickling_gives_the_same_object(name):
    assert pickle.loads(pickle.dumps(SAMPLES[name])) is SAMPLES[name]
    assert copy.deepcopy(SAMPLES[name]) is SAMPLES[name]


def test_terms_come_back_the_same_from_another_process():
    data = in_a_new_process("pickle.dump(thing, sys.stdout.buffer)", pickle.dumps(SAMPLES))
    back = pickle.loads(data)
    assert [name for name in SAMPLES if back[name] is not SAMPLES[name]] == []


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
