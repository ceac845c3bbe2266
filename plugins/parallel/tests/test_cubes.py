"""`--cubes`: only cores refute, and a literal means the same to every worker."""

import os
from itertools import count, product
from random import Random

import pytest
from clauses import models, pigeonhole, random_clause
from replicas import COUNTS, ShuffledCrew, by_cubes, check_against_oracles
from workers import let_workers_win, solving_under

from tollens import Bool, Cnf, Not, Or, Solver, TollensError, sat, unknown, unsat
from tollens_bv import BitVec
from tollens_parallel import cubes
from tollens_parallel.crew import Crew, LocalCrew
from tollens_parallel.race import Race
from tollens_parallel.tree import Tree
from tollens_parallel.worker import Reply


def use_crew(monkeypatch, make):
    monkeypatch.setattr(Race, "run", lambda race, direct: by_cubes(race, make()))


@pytest.fixture
def shuffled(monkeypatch):
    rng = Random(0)
    COUNTS.clear()
    use_crew(monkeypatch, lambda: ShuffledCrew(rng))


def test_a_core_prunes_every_cube_that_has_its_literals():
    tree = Tree()
    for cube in tree.split((), ["a", "-a"]):
        tree.split(cube, ["b", "-b"])
    tree.refute(frozenset(["b", 3]))
    assert tree.is_refuted(("a", "b"))
    assert tree.is_refuted(("-a", "b"))
    assert not tree.is_refuted(("a", "-b"))
    tree.refute(frozenset(["a", "-b", 5]))
    assert tree.core is None
    tree.refute(frozenset(["-a"]))
    assert tree.core == {3, 5}


@pytest.mark.parametrize("seed", range(40))
def test_the_tree_is_refuted_just_when_its_cores_cover_every_leaf(seed):
    rng, tree, leaves, cores = Random(seed), Tree(), [()], []
    for _ in range(8):
        cube = leaves.pop(rng.randrange(len(leaves)))
        atom = rng.choice([each for each in "abcdefghi" if each not in dict(cube)])
        leaves += tree.split(cube, [(atom, True), (atom, False)])
    rng.shuffle(leaves)
    for leaf in leaves:
        cores.append({literal for literal in leaf if rng.random() < 0.9})
        tree.refute(frozenset(cores[-1]))
        worlds = (set(zip("abcdefghi", v, strict=True)) for v in product([True, False], repeat=9))
        assert tree.core is None or all(any(core <= world for core in cores) for world in worlds)
    assert tree.core == frozenset()


@pytest.mark.parametrize("seed", range(60))
def test_answers_and_cores_agree_with_brute_force(shuffled, seed):
    rng, names = Random(seed), [Bool(f"v{number}") for number in range(15)]
    clauses = [random_clause(rng, 14) for _ in range(rng.randint(40, 65))]
    solver = Solver(cubes=True, upkeep_interval=rng.choice([1, 1000]))
    if seed % 2:
        solver.add(Cnf(clauses))
        assert solver.check() is (sat if models(14, clauses) else unsat)
        return
    formulas = [Or(*(names[x] if x > 0 else Not(names[-x]) for x in each)) for each in clauses]
    solver.add(formulas[:25])
    assert solver.check(formulas[25:]) is (sat if models(14, clauses) else unsat)
    if not models(14, clauses):
        meaning = dict(zip(formulas, clauses, strict=True))
        assert not models(14, clauses[:25] + [meaning[each] for each in solver.unsat_core()])


@pytest.mark.parametrize("logic", ["QF_UF", "QF_LIA", "QF_UFLRA", "QF_AUFBV", "QF_SLIA", "UFLIA"])
def test_scripts_agree_with_the_oracles(shuffled, logic):
    check_against_oracles(logic, cubes=True)
    assert COUNTS["cubes_split"] > 0


def test_a_problem_with_no_boolean_structure_is_split_on_its_bits(shuffled):
    x, y = BitVec("x", 20), BitVec("y", 20)
    solver = Solver(cubes=True, passes=False)
    solver.add(x < 1024, y < 1024)
    with solver.scope():
        solver.add(x * y == 524287)
        assert solver.check() is unsat
    solver.add(x * y == 1009 * 503)
    assert solver.check() is sat
    assert COUNTS["cubes_split"] > 2


@pytest.mark.parametrize("fate", [None, Reply("too hard")], ids=["lost", "unknown"])
def test_a_cube_that_is_lost_or_unknown_is_never_refuted(monkeypatch, fate):
    class Unlucky(ShuffledCrew):
        """One half of the problem is refuted, and the other meets its fate."""

        def receive(self):
            request = self._requests.pop()
            if not request.cube:
                return request, Reply(None, ("left", "right"))
            return request, Reply(frozenset(["left"])) if request.cube == ("left",) else fate

    use_crew(monkeypatch, lambda: Unlucky(Random(0)))
    assert Solver(cubes=True).check(Bool("p")) is unknown


def test_a_cube_that_is_lost_once_is_tried_again(monkeypatch):
    class Forgetful(ShuffledCrew):
        def receive(self):
            request, reply = super().receive()
            if request.cube in lost:
                return request, reply
            lost.add(request.cube)
            return request, None

    lost = set()
    use_crew(monkeypatch, lambda: Forgetful(Random(1)))
    solver = Solver(cubes=True)
    solver.add(Cnf(pigeonhole(5)))
    assert solver.check() is unsat
    assert len(lost) > 2


def test_the_core_of_a_cube_is_not_taken_for_that_of_the_problem(monkeypatch):
    monkeypatch.setattr(Race, "run", lambda race, _: race._problem.unpack(frozenset([(1, True)])))
    with pytest.raises(TollensError, match="core of a cube"):
        Solver(cubes=True).check(Bool("p"))


def test_processes_split_a_problem_and_give_its_core(monkeypatch):
    let_workers_win(monkeypatch)
    monkeypatch.setattr(cubes, "SLICE", 0.001)
    seats = {number: Bool(f"s{number}") for number in range(1, 57)}
    clauses = [Or(*(seats[x] if x > 0 else ~seats[-x] for x in each)) for each in pigeonhole(7)]
    solver = Solver(cubes=True, jobs=2)
    solver.add(clauses[8:])
    solver.add(Bool("idle"), clauses[1:8], tracked=True)
    assert solver.check() is sat
    assert solver.check(clauses[0]) is unsat
    assert set(solver.unsat_core()) == set(clauses[:8])
    figures = solver.statistics()
    assert (figures["parallel.workers"], figures["parallel.workers_won"]) == (4, 2)
    assert figures["parallel.cubes_split"] > 1
    assert not solving_under(os.getpid())


def test_the_answer_is_right_although_a_worker_is_killed(monkeypatch):
    calls = count(1)

    def kill_at_the_third(crew):
        if next(calls) == 3:
            solving_under(os.getpid())[0].kill()
        return Crew.receive(crew)

    let_workers_win(monkeypatch)
    monkeypatch.setattr(cubes, "SLICE", 0.001)
    monkeypatch.setattr(LocalCrew, "receive", kill_at_the_third)
    solver = Solver(cubes=True, jobs=1)
    solver.add(Cnf(pigeonhole(7)))
    assert solver.check() is unsat
    assert solver.statistics()["parallel.workers_lost"] == 1


def test_the_own_search_answers_when_every_cube_stays_open(monkeypatch):
    def give_up(race, crew):
        race.stand_by(1000)

    monkeypatch.setattr(cubes, "conquer", give_up)
    monkeypatch.setattr("tollens_parallel.race.HEAD_START", 0)
    solver = Solver(cubes=True, jobs=1)
    solver.add(Cnf(pigeonhole(7)))
    assert solver.check() is unsat
    assert solver.statistics()["parallel.workers"] == 1
