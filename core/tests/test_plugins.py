"""The hooks, through a small theory of `(exactly-one p q ...)`."""

import pytest
from command import seeing, tollens
from scripts import replies

from tollens import BOOL, Bool, MissingPluginError, PluginError, Solver, sat, unknown, unsat
from tollens.plugin import (
    CommandSpec,
    Operator,
    Option,
    PassSpec,
    Signature,
    Theory,
    TheorySpec,
    Verdict,
    hookimpl,
)

ONE = Operator(
    "exactly-one",
    lambda sorts, indices: BOOL if set(sorts) == {BOOL} else None,
    theory="one",
    evaluate=lambda term, *values: sum(values) == 1,
)
p, q = Bool("p"), Bool("q")


class Counting(Theory):
    def __init__(self, context):
        super().__init__(context)
        self.atoms = []

    def register(self, term):
        self.atoms.append([self.context.literal(each) for each in (term, *term.args)])

    def final_check(self):
        truth = self.context.truth
        for atom, *inputs in self.atoms:
            if truth(atom) != (sum(map(truth, inputs)) == 1):
                self.context.lemma([-each if truth(each) else each for each in (atom, *inputs)])
                return Verdict.MORE
        return Verdict.CONSISTENT


def plugin(**offers):
    def hook(specs):
        return hookimpl(lambda self: specs)

    return type("Plugin", (), {f"tollens_{name}": hook(offers[name]) for name in offers})()


def with_theory(solver=Counting, name="one", operators=(ONE,)):
    return plugin(theories=[TheorySpec(name, solver, Signature(operators=operators))])


def test_a_theory_brings_its_operator_and_decides_it():
    script = "(declare-const p Bool)(declare-const q Bool)(assert (exactly-one p q))"
    script += "(check-sat-assuming (p))(get-value (q))(check-sat-assuming (p q))"
    assert replies(script, plugins=[with_theory()]) == ["sat", "((q false))", "unsat"]


def test_a_term_of_an_absent_theory_names_the_distribution():
    with pytest.raises(MissingPluginError, match="install tollens-one"):
        Solver().add(ONE(p, q))


def test_a_theory_that_was_left_out_is_said_to_be():
    with pytest.raises(MissingPluginError, match=r"installed .* but left out by --theory"):
        Solver([], plugins=[with_theory()]).add(ONE(p, q))


def test_a_wrong_model_is_caught():
    solver = Solver(plugins=[with_theory(Theory)])
    assert solver.check(ONE(p, q), p, q) is unknown
    assert "a bug" in solver.reason_unknown


def test_a_theory_can_give_up_with_a_reason():
    class Shy(Theory):
        def final_check(self):
            return self.context.unknown("too shy")

    solver = Solver(plugins=[with_theory(Shy)])
    assert (solver.check(ONE(p, q)), solver.reason_unknown) == (unknown, "too shy")
    assert solver.check(p) is sat


@pytest.mark.parametrize(
    ("final_check", "message"),
    [
        (lambda self: Verdict.MORE, "MORE without a new lemma"),
        (lambda self: self.context.lemma([1, -1]), "keeps asking for more"),
        (lambda self: True, "must return a Verdict"),
        (lambda self: 1 // 0, "ZeroDivisionError"),
        (lambda self: self.context.conflict([999]), "999 is not a literal"),
        (lambda self: self.context.conflict([1, -1]), "is not true"),
    ],
)
def test_a_theory_that_breaks_a_rule_is_named(final_check, message):
    solver = Solver(plugins=[with_theory(type("Broken", (Theory,), {"final_check": final_check}))])
    with pytest.raises(PluginError, match=f"plugin one: .*{message}"):
        solver.check(ONE(p, q))
    assert solver.check(p) is sat


def test_operators_overload_by_sort_and_a_true_clash_names_both():
    unary = Operator("exactly-one", (BOOL, BOOL), theory="other", expand=lambda term: term)
    plugins = [with_theory(), with_theory(name="other", operators=[unary])]
    script = "(assert (exactly-one true false))(check-sat)(assert (exactly-one true))"
    answer, error = replies(script, plugins=plugins)
    assert answer == "sat"
    assert "one and other both define exactly-one" in error


def test_rewrite_rules_that_never_end_are_reported():
    flip = Operator(
        "flip", (BOOL, BOOL, BOOL), theory="one", rewrite=lambda t: t.with_args(t.args[::-1])
    )
    with pytest.raises(PluginError, match="flip never end"):
        Solver(plugins=[with_theory()]).check(flip(p, q))


def test_what_a_pass_specialises_is_taken_back_when_the_problem_grows():
    def prefer_p(batch):
        if batch.whole:
            batch.assertions.append(p)
            batch.specialise()

    solver = Solver(plugins=[plugin(passes=[PassSpec("prefer", prefer_p)])])
    solver.add(p | q)
    assert solver.check() is sat
    assert solver.model()[p]
    assert solver.check(~p) is sat
    assert solver.check(~p, ~q) is unsat


def test_a_plugin_adds_a_command_and_an_option():
    def count(script):
        script.reader.close()
        return str(len(script.solver.assertions))

    extra = plugin(
        commands=[CommandSpec("count", count, query=True)], options=[Option("a_b", 1, "", int)]
    )
    assert replies("(assert true)(count)(set-option :a-b 4)(get-option :a-b)", plugins=[extra]) == [
        "1",
        "4",
    ]


def install(folder, name, source):
    (folder / f"{name}.py").write_text(source)
    info = folder / f"{name}-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[tollens]\n{name} = {name}\n")


def test_the_time_limit_holds_in_a_plugin_that_never_polls(tmp_path):
    install(
        tmp_path,
        "stubborn",
        "from tollens.plugin import PassSpec, hookimpl\n"
        "def spin(batch):\n"
        "    while True: pass\n"
        "@hookimpl\n"
        "def tollens_passes():\n"
        "    return [PassSpec('spin', spin)]\n",
    )
    script = "(assert true)(check-sat)(get-info :reason-unknown)"
    run = tollens("--timeout", "0.2", text=script, env=seeing(tmp_path))
    assert run.stdout == "unknown\n(:reason-unknown timeout)\n"


def test_entry_points_give_flags_and_a_broken_plugin_takes_no_other_down(tmp_path):
    install(tmp_path, "broken", "raise RuntimeError('no luck')")
    install(
        tmp_path,
        "colours",
        "from tollens.plugin import Option, hookimpl\n"
        "@hookimpl\n"
        "def tollens_options():\n"
        "    return [Option('paint_colour', 'red', 'a colour', choices=('red', 'blue'))]\n",
    )
    run = tollens("--paint-colour", "blue", text="(get-option :paint-colour)", env=seeing(tmp_path))
    assert (run.returncode, run.stdout) == (0, "blue\n")
    assert "the plugin broken (broken) is left out: RuntimeError: no luck" in run.stderr
