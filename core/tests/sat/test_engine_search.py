"""The bare engine against brute force. `upkeep_interval=1` makes every schedule fire at once."""

from collections import Counter
from random import Random

import pytest
from clauses import (
    SIMPLIFICATIONS,
    mixed_clauses,
    models,
    new_engine,
    pigeonhole,
    random_clause,
    satisfies,
)

from tollens._budget import Budget

VARIABLES = 16


def only(technique):
    return {name: name == technique for name in SIMPLIFICATIONS}


def check(engine, clauses, assumptions=()):
    """Solve, and hold the answer, the model and the failed subset against brute force."""
    possible = models(VARIABLES, clauses)
    answer = engine.solve(assumptions)
    assert answer == bool(models(VARIABLES, ([each] for each in assumptions), possible))
    if answer:
        assert None not in map(engine.truth, range(1, VARIABLES + 1))
        assert satisfies(engine.truth, clauses) and all(map(engine.truth, assumptions))
    else:
        assert set(engine.failed) <= set(assumptions)
        assert not models(VARIABLES, ([each] for each in engine.failed), possible)
    assert models(VARIABLES, engine.learned_clauses(), possible) == possible
    return answer


def incremental_run(seed, **options):
    """Check again and again, with new assumptions and clauses, until no model is left."""
    rng = Random(seed)
    clauses = mixed_clauses(rng, VARIABLES, density=rng.uniform(0.5, 2))
    engine = new_engine(VARIABLES, clauses, seed=seed % 3, **options)
    while check(engine, clauses):
        check(engine, clauses, random_clause(rng, VARIABLES, rng.randint(1, 4)))
        for _ in range(rng.randint(1, 6)):
            clauses.append(random_clause(rng, VARIABLES, rng.choice((2, 3, 3, 3, 4))))
            engine.add_clause(clauses[-1])
    return engine.statistics()


@pytest.mark.parametrize("mode", ["alternate", "focused", "stable"])
@pytest.mark.parametrize("restarts", ["glue", "luby", "geometric"])
def test_every_policy_agrees_with_brute_force(mode, restarts):
    for seed in range(25):
        incremental_run(seed, search_mode=mode, restarts=restarts, upkeep_interval=1 + seed % 4)


@pytest.mark.parametrize(
    ("technique", "counters"),
    [
        ("variable_elimination", ["eliminated_variables", "restored_variables"]),
        ("subsumption", ["subsumed_clauses", "strengthened_clauses"]),
        ("equivalent_literals", ["substituted_variables", "restored_variables"]),
        ("probing", ["failed_literals"]),
        ("vivification", ["vivified_clauses"]),
    ],
)
def test_each_simplification_works_alone_and_obeys_its_option(technique, counters):
    with_it, without = Counter(), Counter()
    for seed in range(40):
        with_it.update(incremental_run(seed, upkeep_interval=1, **only(technique)))
        without.update(incremental_run(seed, upkeep_interval=1, **{technique: False}))
    assert all(with_it[name] for name in counters)
    assert not without[counters[0]]


@pytest.mark.parametrize("seed", range(12))
def test_harder_problems_get_one_answer_under_any_options(seed):
    rng = Random(seed)
    clauses = mixed_clauses(rng, 60, density=0.3)
    clauses += [[n + (50 if n > 0 else -50) for n in random_clause(rng, 110)] for _ in range(445)]
    expected = new_engine(160, clauses, upkeep_interval=10**8).solve()
    switches = (*SIMPLIFICATIONS, "minimization", "target_phases", "rephasing", "local_search")
    for interval in (1, 5, 30):
        options = {name: rng.random() < 0.8 for name in switches}
        engine = new_engine(160, clauses, upkeep_interval=interval, **options)
        assert engine.solve() is expected
        assert not expected or satisfies(engine.truth, clauses)


@pytest.mark.parametrize("restarts", ["glue", "luby", "geometric"])
def test_a_long_search_restarts_forgets_and_rephases(restarts):
    engine = new_engine(56, pigeonhole(7), restarts=restarts, upkeep_interval=50)
    assert engine.solve() is False
    figures = engine.statistics()
    for name in ("restarts", "forgotten_clauses", "mode_switches", "rephasings", "flips"):
        assert figures[name], name


def test_easy_checks_pay_for_no_simplification():
    rng = Random(0)
    engine = new_engine(100, [random_clause(rng, 100) for _ in range(330)])
    for _ in range(1500):
        engine.solve(random_clause(rng, 100, 8))
    figures = engine.statistics()
    assert figures["conflicts"] > 1000
    assert figures["inprocessing_ticks"] == figures["mode_switches"] == 0


def test_a_seed_gives_the_same_run_and_another_a_different_one():
    def run(seed):
        engine = new_engine(42, pigeonhole(6), seed=seed, upkeep_interval=50)
        engine.solve()
        return engine.statistics()

    assert run(1) == run(1) != run(2)


def test_a_search_goes_on_after_a_limit():
    budget = Budget()
    engine = new_engine(42, pigeonhole(6), budget=budget, upkeep_interval=10)
    assert engine.solve(conflicts=50) is None
    assert engine.reason == "conflict limit"
    budget.stop("interrupted")
    assert engine.solve() is None
    assert engine.reason == "interrupted"
    budget.start(None, None)
    assert engine.solve() is False


def test_a_long_cycle_of_implications_becomes_one_variable():
    size = 100_000
    cycle = [[-variable, variable % size + 1] for variable in range(1, size + 1)]
    engine = new_engine(size, cycle, upkeep_interval=1, **only("equivalent_literals"))
    assert engine.solve() and engine.solve([7])
    assert engine.statistics()["substituted_variables"] == size - 1
    assert engine.solve([7, -size]) is False


@pytest.mark.parametrize("number", [0, 4, -4, 2**40])
def test_a_literal_out_of_range_is_refused(number):
    engine = new_engine(3)
    for call in (engine.add_clause, engine.solve):
        with pytest.raises(ValueError, match="not a literal"):
            call([1, number])
    assert engine.solve()
