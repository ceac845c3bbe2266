import pytest
from scripts import replies

BOOLS = "(declare-const p Bool) (declare-fun q () Bool)\n"
NAMES = "p", "q", "|push|"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (
            "(assert (and p (not q))) (check-sat) (get-value (p (or  q false)))",
            ["sat", "((p true) ((or  q false) false))"],
        ),
        (
            "(assert (and p (not q))) (check-sat) (get-model)",
            ["sat", "(\n  (define-fun p () Bool true)\n  (define-fun q () Bool false)\n)"],
        ),
        (
            "(assert (let ((p q) (q p)) (and p (not q)))) (check-sat) (get-value (p))",
            ["sat", "((p false))"],
        ),
        ("(assert (and (let ((p false)) (not p)) p)) (check-sat)", ["sat"]),
        ("(assert (=> p q false)) (assert p) (check-sat) (get-value (q))", ["sat", "((q false))"]),
        ("(assert (xor p q p)) (assert (not q)) (check-sat)", ["unsat"]),
        ("(assert (= p q false)) (assert p) (check-sat)", ["unsat"]),
        ("(assert (distinct p q (not p))) (check-sat)", ["unsat"]),
        ("(assert (and (as |p| Bool) (not p))) (check-sat)", ["unsat"]),
        (
            "(declare-const |a (b;| Bool) (assert |a (b;|) (check-sat) (get-value (|a (b;|))",
            ["sat", "((|a (b;| true))"],
        ),
        (
            "(define-fun nand ((p Bool) (r Bool)) Bool (not (and p r)))"
            "(define-const t Bool (nand q q)) (assert (and t q)) (check-sat)",
            ["unsat"],
        ),
        (
            "(define-sort Same (X) X) (declare-const r (Same (Same Bool))) (assert r) (check-sat)",
            ["sat"],
        ),
        (
            "(assert (or (! p :named a) (! (and q (not q)) :weight (1 2) :named b)))"
            "(check-sat) (get-assignment)",
            ["sat", "((a true) (b false))"],
        ),
        (
            "(set-option :produce-assertions true) (assert p) (push) (assert (let ((x q)) x))"
            "(get-assertions) (pop) (get-assertions)",
            ["(p\n (let ((x q)) x))", "(p)"],
        ),
        (
            "(set-option :produce-unsat-cores true) (assert (! p :named a)) (assert (! q :named z))"
            "(assert (! (not p) :named |b c|)) (check-sat) (get-unsat-core)",
            ["unsat", "(a |b c|)"],
        ),
        (
            "(declare-const r Bool) (assert (=> p q)) (check-sat-assuming (r p (not q)))"
            "(get-unsat-assumptions) (check-sat)",
            ["unsat", "(p (not q))", "sat"],
        ),
        (
            "(push 2) (declare-const r Bool) (assert false) (check-sat) (pop 2)"
            "(declare-const r Bool) (check-sat)",
            ["unsat", "sat"],
        ),
        (
            "(set-option :global-declarations true) (push 1) (declare-const r Bool) (pop 1)"
            "(reset-assertions) (assert r) (check-sat)",
            ["sat"],
        ),
        ("(assert false) (reset-assertions) (declare-const p Bool) (check-sat)", ["sat"]),
        ("(set-logic QF_UF) (assert false) (reset) (set-logic QF_UF) (check-sat)", ["sat"]),
        (
            "(set-option :print-success true) (assert p) (check-sat) (exit) (check-sat)",
            ["success", "success", "sat", "success"],
        ),
        (
            "(set-option :made-up 1) (get-option :made-up) (get-info :made-up) (check-sat)",
            ["unsupported", "unsupported", "unsupported", "sat"],
        ),
        (
            "(set-option :random-seed 5) (get-option :random-seed) (get-option :print-success)",
            ["5", "false"],
        ),
        (
            "(set-info :a |b ) c|) (set-info :flag) (push 3) (get-info :assertion-stack-levels)",
            ["(:assertion-stack-levels 3)"],
        ),
        ('(echo "a ""b"" ;)") ; (check-sat)\r(echo "")', ['"a ""b"" ;)"', '""']),
        (
            "(declare-const |push| Bool) (assert (and p q push)) (check-sat) (get-model)",
            ["sat", "(\n" + "".join(f"  (define-fun {n} () Bool true)\n" for n in NAMES) + ")"],
        ),
        (
            '(set-option :diagnostic-output-channel "stdout") (get-option :regular-output-channel)'
            '(get-option :diagnostic-output-channel) (set-option :regular-output-channel "file")',
            ['"stdout"', '"stdout"', "unsupported"],
        ),
        ("(minimize (ite p 1 0)) (check-sat)", ["unsupported", "sat"]),
        ("(assert (implies (and p) (or))) (assert p) (check-sat)", ["unsat"]),
    ],
)
def test_commands_reply_as_the_standard_says(script, expected):
    assert replies(BOOLS + script) == expected


@pytest.mark.parametrize(
    ("script", "column", "cause"),
    [
        ("(assert (and p q)", 1, "this ( is never closed"),
        ("(assert p))", 11, "this ) closes nothing"),
        ('(echo "abc)', 7, 'this "" is never closed'),
        ("(assert |abc)", 9, "this | is never closed"),
        ("(assert (or p nope))", 15, "unknown symbol nope"),
        ("(assert (andd p q))", 10, "did you mean and?"),
        ("(assert (not p q))", 9, "not takes 1 argument, not 2"),
        ("(assert (ite p q))", 9, "ite cannot take 2 arguments"),
        ("(assert (p q))", 9, "p is a constant"),
        ("(assert not)", 9, "not takes 1 argument, not 0"),
        ("(assert ())", 10, "expected a function's name"),
        ("(assert)", 8, "expected a term"),
        ("(assert p q)", 11, "expected ), but found q"),
        ("(assert (let ((x p) (x q)) x))", 9, "binds one name twice"),
        ("(assert (let (x p) x))", 15, "expected a binding"),
        ("(assert (! p))", 13, "expected a keyword"),
        ("(assert (! p :named q))", 9, "q is declared already"),
        ("(assert ((_ not 1) p))", 9, "not takes 0 indices"),
        ("(assert 1x)", 9, "'1x' is no number"),
        ("(assert é)", 9, "'é' is not SMT-LIB"),
        ("(declare-sort U 0) (declare-const u U) (assert u)", 48, "expected a term of sort Bool"),
        ("(declare-sort U 0) (assert (as p U))", 28, "p has sort Bool, not U"),
        ("(declare-sort U 1) (declare-const u U)", 37, "the sort U takes 1 sort"),
        ("(declare-const r Bol)", 18, "did you mean Bool?"),
        ("(declare-const p Bool)", 1, "p is declared already"),
        ("(declare-const true Bool)", 1, "true is declared already"),
        ("(define-fun f ((x Bool)) Bool (! x :named n))", 43, "must not use a bound variable"),
        ("(pop 1)", 1, "cannot pop 1"),
        ("(push 99999999999)", 1, "at most 1000000"),
        ("(chek-sat)", 1, "did you mean check-sat?"),
        ("check-sat", 1, "expected the ( that starts a command"),
        ("(set-option :print-success 1)", 28, "takes true or false"),
        ("(set-logic ALL) (set-logic ALL)", 17, "the logic is ALL already"),
    ],
)
def test_a_bad_command_is_placed_and_ends_the_script(script, column, cause):
    (reply,) = replies(f"{BOOLS}{script}\n(check-sat)")
    assert reply.startswith(f'(error "script:2:{column}: ')
    assert cause in reply


def test_a_core_uses_the_outermost_name():
    script = "(set-option :produce-unsat-cores true) (assert (! (! false :named a) :named b))"
    assert replies(script + "(check-sat) (get-unsat-core)") == ["unsat", "(b)"]


def test_the_name_of_a_sort_ends_with_its_scope():
    script = "(push) (define-sort S () Bool) (declare-const p S) (pop)"
    assert "unknown sort S" in replies(script + "(declare-const p S)")[0]
    again = "(declare-sort S 0) (declare-const p S) (assert p)"
    assert "not of sort S" in replies(script + again)[0]


def test_a_sort_cannot_double_without_end():
    script = "(declare-sort P 2) (define-sort S0 () Bool)"
    script += "".join(f"(define-sort S{n + 1} () (P S{n} S{n}))" for n in range(2000))
    assert "a sort can have at most 100 parts" in replies(script)[0]


def test_a_failed_query_does_not_end_the_script():
    first, error, last = replies("(assert false) (check-sat) (get-model) (check-sat)")
    assert (first, last) == ("unsat", "unsat")
    assert "there is no model" in error


def test_in_a_dialogue_a_failed_command_has_no_effect():
    script = "(assert (and (! false :named n) nope)) junk (declare-const n Bool) (assert n)"
    *errors, last = replies(script + "(check-sat)", dialogue=True)
    assert [error[:19] for error in errors] == ['(error "script:1:33', '(error "script:1:40']
    assert last == "sat"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_are_counted_alike_for_every_line_end(end):
    _, reply = replies(end.join(["; é", "", '(echo "é") (assert x)']))
    assert reply.startswith('(error "script:3:20: ')


@pytest.mark.parametrize("layer", ["(not (not ", "(and q (or p ", "(let ((p (xor p q))) (! "])
def test_nesting_is_not_limited_by_the_stack(layer):
    close = " :note))" if "!" in layer else "))"
    assert replies(f"{BOOLS}(assert {layer * 20_000}p{close * 20_000})(check-sat)") == ["sat"]
