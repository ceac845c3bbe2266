"""Bit-vectors with functions and arrays, on sorts narrow enough to run out of values."""

import random
from collections import Counter

import pytest
from bitvectors import Generator
from scripts import agree_with_z3, random_script


@pytest.mark.parametrize("options", [{}, {"passes": False, "bv_abstraction": 2}], ids=str)
def test_random_scripts_get_z3s_answers(options):
    answers = Counter()
    for seed in range(40):
        rng = random.Random(f"{seed}{options}")
        terms = Generator(rng, widths=(1, 1, 2, 3, 6), mixed=True)
        script = random_script(rng, terms.declarations, terms.atom, steps=14, depth=1)
        answers.update(agree_with_z3(script, **options))
    assert min(answers["sat"], answers["unsat"]) > 10
