"""Proofs, checked by code that shares nothing with the engine: dratify, z3 and a replay."""

import json
from collections import Counter
from random import Random

import pytest
from clauses import (
    follows_by_propagation,
    mixed_clauses,
    pigeonhole,
    random_clause,
    random_problem,
)
from dratify import check_proof, parse_dimacs
from formats import FORMATS
from scripts import replies, z3_answers

from tollens import Bool, Cnf, Solver, TollensError, unsat


def refute(clauses, path, **options):
    solver = Solver(proof=str(path), **options)
    solver.add(cnf := Cnf(clauses))
    if solver.check() is not unsat:
        return {}
    lines = [f"p cnf {cnf.variables} {len(cnf)}", *(" ".join(map(str, [*c, 0])) for c in clauses)]
    assert check_proof(parse_dimacs("\n".join(lines)), path.read_text()).ok
    return solver.statistics()


def test_drat_holds_with_every_simplification_at_work(tmp_path):
    figures = Counter()
    for seed in range(60):
        rng = Random(seed)
        clauses = [random_clause(rng, 45) for _ in range(170)] + mixed_clauses(rng, 70, 0.3)
        figures.update(refute(clauses, tmp_path / "proof", upkeep_interval=1 + seed % 8))
    figures.update(refute(pigeonhole(6), tmp_path / "proof", upkeep_interval=20))
    for name in ("subsumed", "strengthened", "vivified", "forgotten"):
        assert figures[f"{name}_clauses"]
    assert figures["eliminated_variables"] and figures["substituted_variables"]
    assert figures["failed_literals"]


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]], [[1, 1], [-1, 2], [-2, -1, -2]]])
def test_drat_holds_for_clauses_that_clash_as_they_are_read(clauses, tmp_path):
    assert refute(clauses, tmp_path / "proof")


def replay(text):
    """Check one search's lines, and return the plugins of its lemmas and its conclusions."""
    clauses, lemmas, script, definitions, conclusions = [], [], [], [], 0
    for line in text.splitlines():
        kind, _, rest = line.partition(" ")
        if kind == "s":
            script.append(json.loads(rest))
        elif kind == "a":
            variable, _, formula = rest.partition(" ")
            definitions.append(f"(define-fun v{variable} () Bool {json.loads(formula)})")
        elif kind == "g":
            variable, operator, *inputs, _ = rest.split()
            definitions.append(f"(define-fun v{variable} () Bool ({operator} {spelled(inputs)}))")
        else:
            words = line.split()[{"t": 2, "i": 1, "d": 1, "u": 1}.get(kind, 0) : -1]
            clause = frozenset(map(int, words))
            if kind == "d":
                clauses.remove(clause)
                continue
            assert kind in "it" or follows_by_propagation(clause, clauses), line
            clauses.append(clause)
            lemmas += [(rest.split()[0], words)] * (kind == "t")
            conclusions += kind == "u"
    checks = [f"(push)(assert (not (or false {spelled(c)})))(check-sat)(pop)" for _, c in lemmas]
    assert z3_answers("\n".join(script + definitions + checks)) == ["unsat"] * len(lemmas)
    return {plugin for plugin, _ in lemmas}, conclusions


def spelled(words):
    return " ".join(f"(not v{word[1:]})" if word[0] == "-" else f"v{word}" for word in words)


@pytest.mark.parametrize("arithmetic", [False, True])
def test_z3_confirms_each_lemma_and_the_rest_replays(arithmetic, tmp_path):
    path, plugins = tmp_path / "proof", set()
    for seed in range(30):
        script = random_problem(seed, arithmetic, steps=40)
        answers = replies(script, proof=str(path), upkeep_interval=1 + 999 * (seed % 2))
        header, *searches = path.read_text().split("search\n")
        assert header == "tollens-proof 1\n"
        found = [replay(search) for search in searches]
        assert sum(conclusions for _, conclusions in found) == answers.count("unsat")
        plugins.update(*(names for names, _ in found))
    assert plugins >= ({"euf", "lra"} if arithmetic else {"euf"})


def test_the_stored_proof_replays():
    header, search = (FORMATS / "proof-1.txt").read_text().split("search\n")
    assert header == "tollens-proof 1\n"
    assert replay(search) == ({"euf", "lra"}, 1)


def test_a_proof_starts_again_when_its_cnf_gets_company(tmp_path):
    solver = Solver(proof=str(tmp_path / "proof"))
    solver.add(Cnf([[1, 2]]))
    solver.check()
    assert solver.check(Bool("p"), ~Bool("p")) is unsat
    assert replay((tmp_path / "proof").read_text().split("search\n")[1])[1] == 1


def test_a_script_cannot_name_the_file(tmp_path):
    assert replies(f'(set-option :proof "{tmp_path}/proof")(check-sat)') == ["unsupported", "sat"]
    assert not [*tmp_path.iterdir()]


def test_a_file_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(TollensError, match=r"cannot write the proof to .*absent"):
        Solver(proof=str(tmp_path / "absent" / "proof")).check()
