import random
from collections import Counter

import pytest
from bitvectors import Generator
from scripts import agree_with_z3, random_script

SEARCH = {"bv_truth_table": False}
OPTIONS = [{}, SEARCH, {**SEARCH, "bv_local_search": 1}, {**SEARCH, "bv_abstraction": 2}]


@pytest.mark.parametrize("options", [*OPTIONS, {"passes": False}], ids=str)
def test_random_scripts_get_z3s_answers(options):
    answers = Counter()
    for seed in range(25):
        rng = random.Random(f"{seed}{options}")
        terms = Generator(rng)
        script = random_script(rng, terms.declarations, terms.atom, steps=12, depth=1)
        answers.update(agree_with_z3(script, **options))
    assert min(answers["sat"], answers["unsat"]) > 8


@pytest.mark.parametrize("options", OPTIONS[:3], ids=str)
def test_problems_that_the_passes_solve_get_z3s_answers(options):
    answers = Counter()
    for seed in range(60):
        terms = Generator(random.Random(f"{seed}{options}"), constants=6)
        answers.update(agree_with_z3(terms.definitions(), **options))
    assert min(answers["sat"], answers["unsat"]) > 8
