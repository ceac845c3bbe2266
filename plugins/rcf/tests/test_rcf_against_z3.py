import random
from collections import Counter

import pytest
from polynomials import DECLARATIONS, NAMES, Grammar, agreed_answers
from scripts import random_script

from tollens_rcf import strategy

EVERYTHING = DECLARATIONS + "(declare-fun f (Real) Real) (declare-const n Int)"


@pytest.fixture(params=["usual", "coverings alone", "short turns"])
def options(request, monkeypatch):
    if request.param == "short turns":  # so that small problems meet guesses and lemmas too
        monkeypatch.setattr(strategy, "_FIRST_ALLOWANCE", 5)
        monkeypatch.setattr(strategy, "_MOST_SUBSTITUTED_ATOMS", 0)
    return {"rcf_shortcuts": request.param != "coverings alone"}


def test_random_polynomial_scripts_get_z3s_answers(options, request):
    answers = Counter()
    for seed in range(30):
        rng = random.Random(f"{seed}{request.node.name}")
        grammar = Grammar(rng, extras=[(), ("ite", "/"), ("f",), ("n",), ()][seed % 5])
        script = random_script(rng, EVERYTHING, grammar.atom, steps=12, depth=1)
        answers.update(agreed_answers(script, 0.3, **options))
    assert min(answers["sat"], answers["unsat"]) >= 5


def test_random_quantified_scripts_get_z3s_answers(options, request):
    answers = Counter()
    for seed in range(30):
        rng = random.Random(f"{seed}{request.node.name}")
        degree = 1 + seed % 2
        grammar = Grammar(rng, degree, extras=[(), ("ite",), (), ("/",), ()][seed % 5])

        def atom(rng=rng, grammar=grammar):
            if rng.random() < 0.5:
                return grammar.atom(NAMES[:2])
            return grammar.quantified(NAMES[:2], rng.randint(1, 4 - grammar.degree))

        script = random_script(rng, DECLARATIONS, atom, steps=5, depth=1)
        answers.update(agreed_answers(script, 0.3, **options))
    assert min(answers["sat"], answers["unsat"]) >= 5
