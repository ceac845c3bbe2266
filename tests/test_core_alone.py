from wheels import ROOT, Environment, build

BOOLEAN = "(set-logic QF_UF) (declare-const p Bool) (assert (xor p p)) (check-sat)"
FUNCTIONS = "(declare-fun f (Bool) Bool)\n(assert (distinct (f true) (f false)))\n(check-sat)"


def test_the_core_works_alone_and_a_wheel_adds_a_theory(tmp_path):
    environment = Environment(tmp_path / "environment")
    environment.install(build(ROOT / "core", tmp_path / "core", "--wheel"))
    assert environment.tollens(text=BOOLEAN).stdout == "unsat\n"
    assert environment.tollens(text="p cnf 1 1\n-1 0\n").stdout == "s SATISFIABLE\nv -1 0\n"
    run = environment.tollens(text=FUNCTIONS)
    assert run.returncode == 1
    assert '(error "<stdin>:2:1: this needs the theory euf: install tollens-euf")' in run.stdout
    assert "install tollens-lra" in environment.tollens(text="(declare-const x Real)").stdout

    environment.install(build(ROOT / "plugins/euf", tmp_path / "euf", "--wheel"))
    assert environment.tollens(text=FUNCTIONS).stdout == "sat\n"
    assert "tollens-euf" in environment.tollens("--list-plugins").stdout
    assert "left out by --theory" in environment.tollens("--theory", "", text=FUNCTIONS).stdout
