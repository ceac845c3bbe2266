import json
import re
import shutil
import subprocess
from collections import Counter
from random import Random

import pytest
from clauses import follows_by_propagation, pigeonhole, random_clause, random_problem
from formats import FORMATS
from scripts import replies

from tollens import Bool, Cnf, Or, Solver, TollensError

BACKJUMP = [[-1, -2], [-1, 3], [-4, 2, 5], [6, -7], [6, 8, 2], [-8, 7]]
EQUALITIES = """
(declare-sort U 0) (declare-fun h (U) U) (declare-const p Bool)
(declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
(assert (or (= (h a) (h c)) p))
(assert (or (= a b) (not p) (= a d)))
(assert (or (not (= a d)) (= a b)))
(check-sat)
"""


def solve(*assertions, **options):
    solver = Solver(**options)
    solver.add(*assertions)
    return solver.check()


def read_steps(path):
    header, *steps = map(json.loads, path.read_text().splitlines())
    assert header == {"format": "tollens-trace", "version": 1}
    return steps


def check_side_conditions(steps):
    for step in steps:
        if "search" in step:
            clauses, trail, conflict = [], {}, None  # the trail gives each true literal's level
        clauses += map(set, step.get("inputs", ()))
        rule, literal, level = step["rule"], step.get("literal"), step["level"]
        clause = set(step.get("clause", ()))
        assert "plugin" in step or not rule.startswith("Theory")
        if rule in ("Backjump", "Backtrack", "Restart"):
            if rule == "Backtrack":
                assert conflict is not None and trail[-literal] == level + 1
                clauses.append(clause)
            trail, conflict = {each: at for each, at in trail.items() if at <= level}, None
        if rule.endswith("Conflict"):
            assert all(-each in trail for each in clause)
            assert "plugin" in step or clause in clauses
            conflict = clause
        elif rule.endswith("Explain"):
            earlier = [*trail][: [*trail].index(literal)]
            assert -literal in conflict and all(-each in earlier for each in clause - {literal})
            assert "plugin" in step or clause in clauses
            conflict = (conflict | clause) - {literal, -literal}
        elif rule == "Learn":
            if "technique" in step:
                assert follows_by_propagation(clause, [*clauses, *({each} for each in trail)])
            elif "plugin" not in step and conflict is not None:
                assert clause <= conflict and all(trail[-each] == 0 for each in conflict - clause)
            clauses.append(clause)
        elif rule == "Forget":
            clauses.remove(clause)
        elif rule == "Fail" and not clause:
            facts = [{each} for each in trail if trail[each] == 0]
            assert follows_by_propagation(
                [], [*clauses, *facts, *[conflict] * (conflict is not None)]
            )
        elif literal:
            assert literal not in trail and -literal not in trail
            assert all(-each in trail for each in clause - {literal})
            assert rule == "Decide" or "plugin" in step or clause in clauses
            trail[literal] = level
    return Counter(step["rule"] for step in steps)


def test_every_step_meets_the_side_conditions_of_its_rule(tmp_path):
    path, rules = tmp_path / "trace", Counter()
    for seed in range(36):
        rng = Random(seed)
        options = {"trace_json": str(path), "upkeep_interval": (1000, 6)[seed % 2]}
        options["strategy"] = rng.choice(("cdcl", "cdcl", "dpll", "offline"))
        solve(Cnf(random_clause(rng, 40) for _ in range(180)), **options)
        rules += check_side_conditions(read_steps(path))
        replies(random_problem(seed, seed % 3 == 0, steps=30), **options)
        rules += check_side_conditions(read_steps(path))
    replies(EQUALITIES, decide="(= c b) (distinct (h a) (h c))", trace_json=str(path))
    rules += check_side_conditions(read_steps(path))  # few random runs explain a theory's literal
    assert len(rules) == 13, rules


def test_the_stored_trace_has_the_fields_of_a_new_one_and_replays(tmp_path):
    stored = read_steps(FORMATS / "trace-1.jsonl")
    assert check_side_conditions(stored).keys() >= {"Decide", "TheoryConflict", "Learn", "Fail"}
    replies((FORMATS / "problem.smt2").read_text(), trace_json=str(tmp_path / "trace"))
    assert set().union(*stored) <= set().union(*read_steps(tmp_path / "trace"))


def test_scripted_decisions_replay_a_textbook_run(tmp_path):
    solve(Cnf(BACKJUMP), decide="1 4 -6", trace_json=str(tmp_path / "trace"))
    steps = read_steps(tmp_path / "trace")
    assert [sorted(step["clause"]) for step in steps if step["rule"] == "Learn"] == [[2, 6]]
    assert [step["level"] for step in steps if step["rule"] == "Backjump"] == [1]


def test_a_scripted_decision_means_what_it_would_in_the_script():
    script = """(declare-datatype Light ((off) (on))) (declare-const light Light)
    (define-const dark Bool (= light off)) (declare-const p Bool) (assert (or p dark))
    (check-sat) (get-value (light))"""
    for decision, value in ("(= light off)", "off"), ("(not dark)", "on"):
        assert replies(script, decide=decision) == ["sat", f"((light {value}))"]


def test_a_scripted_decision_can_name_the_unknowns_of_a_python_program():
    for decision, value in ("p", True), ("(not p)", False):
        solver = Solver(decide=decision)
        solver.add(Or(Bool("p"), Bool("q")))
        solver.check()
        assert solver.model()[Bool("p")] is value


def test_decisions_can_be_formulas_and_the_table_has_a_legend(capsys):
    assert replies(EQUALITIES, trace=True, decide="(= c b) (distinct (h a) (h c))") == ["sat"]
    table = capsys.readouterr().err
    same = re.search(r"(\d+) := \(= (b c|c b)\)", table)[1]
    images = re.search(r"(\d+) := \(= \(h", table)[1]
    assert re.search(rf"^Decide +{same}\* -{images}\*", table, re.MULTILINE)
    assert re.search(rf"^Learn .* {images} -{same}$", table, re.MULTILINE)
    assert "[euf]" in table


@pytest.mark.parametrize(
    ("script", "complaint"),
    [("9", "variables are 1 to 8"), ("(not", "do not balance"), ("zed", "cannot read zed")],
)
def test_a_bad_decision_is_explained(script, complaint):
    with pytest.raises(TollensError, match=complaint):
        solve(Cnf(BACKJUMP), decide=script)


def test_the_graph_marks_the_first_uip_and_its_cut(tmp_path):
    solve(Cnf(BACKJUMP), decide="1 4 -6", trace_dot=str(tmp_path / "graph"))
    text = (tmp_path / "graph").read_text()
    assert re.findall(r'"(\S+)" .*first UIP', text) == ["-6"]
    assert {*re.findall(r'"(\S+)" -> "(\S+)" .*dashed', text)} == {
        ("-6", "-7"),
        ("-6", "0"),
        ("-2", "0"),
    }


def test_a_long_run_is_cut_and_the_page_says_so(tmp_path):
    solve(Cnf(pigeonhole(6)), trace_html=str(tmp_path / "page.html"))
    assert "cut after 5000 steps" in (tmp_path / "page.html").read_text()


def rendered(page, actions):
    """The page's elements, once Chromium has run some script on it."""
    page.write_text(page.read_text() + f"<script>{actions}</script>")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    command = ["chromium", *flags, f"--user-data-dir={page.parent}/profile", "--dump-dom"]
    result = subprocess.run([*command, page.as_uri()], capture_output=True, text=True, timeout=120)
    return result.stdout.partition("<script")[0]


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_the_page_steps_by_button_and_key_and_keeps_symbols_as_text(tmp_path):
    page, odd = tmp_path / "page.html", Or(Bool("</script><i>odd</i>"), Bool("other"))
    solve(Cnf(BACKJUMP), odd, decide="1 4 -6", trace_html=str(page))
    shown = rendered(
        page,
        "$('conflict').click(); $('forward').click(); $('forward').click(); $('back').click();"
        "for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft'])"
        "  dispatchEvent(new KeyboardEvent('keydown', {key}));",
    )
    assert '<b class="">Learn</b>' in shown and "level 3" in shown
    assert shown.count('class="uip"') == 1 and shown.count('class="edge cut"') == 3
    assert ":= &lt;/script&gt;&lt;i&gt;odd" in shown
