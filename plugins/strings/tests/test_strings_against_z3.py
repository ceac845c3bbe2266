"""Random problems. A few are beyond any solver, so `unknown` is allowed, but must be rare."""

import random

import pytest
import z3
from scripts import ANSWERS, random_script, replies, z3_answers
from words import DECLARATIONS, FLAVOURS, Words


def answers(script, **options):
    reasons = []
    found = replies(script, reasons=reasons, strings_rounds=40, **options)
    assert all(reply in ANSWERS for reply in found), script
    assert all("candidate solutions" in reason for reason in reasons), f"{reasons}\n{script}"
    return found


def oracle(script):
    """z3 can run for ever on strings. A check that it gives up is compared with nothing."""
    return z3_answers(f"(set-option :timeout 500){script}(set-option :timeout 4294967295)")


def assignment(words):
    values = [words.literal() for _ in "xyz"] + [words.number() for _ in "ij"]
    return [f"(= {name} {value})" for name, value in zip("xyzij", values, strict=True)]


def assertions(formulas):
    return "".join(f"(assert {formula})\n" for formula in formulas)


def truths(point, atoms):
    queries = "".join(f"(get-value ({atom}))" for atom in atoms)
    _, *values = replies(f"{DECLARATIONS}{assertions(point)}(check-sat){queries}")
    return [value.endswith("true))") for value in values]


@pytest.mark.parametrize("flavour", FLAVOURS[:-1])  # z3 does not decide replace_all and its kin
def test_answers_are_those_of_z3_across_push_and_pop(flavour):
    pairs = []
    for seed in range(12):
        rng = random.Random(seed)
        words = Words(rng, flavour)
        script = random_script(rng, DECLARATIONS, lambda w=words: w.atom(2), steps=9, depth=1)
        theirs = oracle(script)
        for pair in zip(answers(script, passes=seed % 2 == 0), theirs, strict=True):
            assert set(pair) != {"sat", "unsat"}, script
            pairs.append(pair)
    assert {("sat", "sat"), ("unsat", "unsat")} <= set(pairs)
    assert sum(ours == "unknown" for ours, _ in pairs) <= 2


@pytest.mark.parametrize("flavour", FLAVOURS[:-1])
def test_evaluators_agree_with_z3(flavour):
    for seed in range(8):
        words = Words(random.Random(seed), flavour)
        point, atoms = assignment(words), [words.atom() for _ in range(25)]
        for atom, holds in zip(atoms, truths(point, atoms), strict=True):
            *equations, formula = z3.parse_smt2_string(DECLARATIONS + assertions([*point, atom]))
            theirs = z3.simplify(z3.substitute(formula, *[tuple(e.children()) for e in equations]))
            assert not (z3.is_false if holds else z3.is_true)(theirs), f"{point} {atom}"


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_no_lemma_rules_out_a_planted_solution(flavour):
    found = []
    for seed in range(15):
        words = Words(random.Random(seed), flavour)
        point, atoms = assignment(words), [words.atom(2 + seed % 2) for _ in range(30)]
        judged = list(zip(atoms, truths(point, atoms), strict=True))
        facts = [atom for atom, holds in judged if holds][:4]
        facts += [f"(not {atom})" for atom, holds in judged if not holds][:3]
        script = f"{DECLARATIONS}{assertions(facts)}(check-sat)"
        script += f"(check-sat-assuming ({words.atom(2)}))(check-sat-assuming ({' '.join(point)}))"
        first, _, last = answers(script)
        assert first != "unsat" and last == "sat", script
        found.append(first)
    assert found.count("unknown") <= 2


def test_strings_combine_with_functions_and_arrays():
    declarations = DECLARATIONS + (
        "(declare-fun f (String) String)(declare-fun g (Int) String)(declare-fun h (String) Int)"
        "(declare-const a (Array String Int))"
    )
    seen = set()
    for seed in range(10):
        rng = random.Random(seed)

        def text(rng=rng):
            plain = rng.choice(["x", "y", '"a"', '""', '(str.++ x "a")', "(str.at y 0)"])
            return rng.choice([plain, plain, f"(f {plain})", f"(g (str.len {plain}))", "(g i)"])

        def atom(rng=rng):
            number = rng.choice([f"(h {text()})", f"(select a {text()})", f"(str.len {text()})"])
            other = rng.choice(["i", "1", f"(h {text()})"])
            return rng.choice([f"(= {text()} {text()})", f"(<= {number} {other})"])

        script = random_script(rng, declarations, atom, steps=18, depth=1)
        found = answers(script)
        for ours, theirs in zip(found, oracle(script), strict=True):
            assert ours != "unknown" and theirs in (ours, "unknown"), script
        seen.update(found)
    assert seen == {"sat", "unsat"}
