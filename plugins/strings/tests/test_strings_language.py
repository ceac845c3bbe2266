"""Literals, the functions at their edges, errors, and Python's names."""

from string import ascii_lowercase

import pytest
from scripts import replies

import tollens_strings as s
from tollens import Solver, SortError, sat, unsat


def value_of(term):
    return replies(f"(check-sat)(get-value ({term}))")[1].rsplit(" ", 1)[1][:-2]


@pytest.mark.parametrize(
    ("literal", "length"),
    [
        *[(r"\u{2FFFF}", 1), (r"\u{0}", 1), (r"\ud800", 1), (r"\u00411", 2), ('""', 1)],
        *[(r"\u{30000}", 9), (r"\u{}", 4), (r"\u{000041}", 10), (r"\u41", 4), (r"\n", 2)],
        (r"\u{5c}u{41}", 6),
    ],
)
def test_only_the_standard_escapes_are_read_and_printing_keeps_them(literal, length):
    assert value_of(f'(str.len "{literal}")') == str(length)
    printed = value_of(f'(str.++ "{literal}" "")')
    assert value_of(f'(= {printed} "{literal}")') == "true"


EDGES = [
    ("str.substr", ['"abc"', "(- 1)", "2"], '""'),
    ("str.substr", ['"abc"', "1", "9"], '"bc"'),
    ("str.at", ['"abc"', "3"], '""'),
    ("str.indexof", ['"abc"', '""', "3"], "3"),
    ("str.indexof", ['"abc"', '""', "4"], "(- 1)"),
    ("str.indexof", ['"abc"', '"c"', "(- 1)"], "(- 1)"),
    ("str.indexof", ['"abcc"', '"c"'], "2"),
    ("str.replace", ['"ab"', '""', '"c"'], '"cab"'),
    ("str.replace_all", ['"ab"', '""', '"c"'], '"ab"'),
    ("str.replace_all", ['"aaaaa"', '"aa"', '"a"'], '"aaa"'),
    ("str.replace_re", ['"baab"', '(re.* (str.to_re "a"))', '"c"'], '"cbaab"'),
    ("str.replace_re", ['"baab"', '(re.+ (str.to_re "a"))', '"c"'], '"bcab"'),
    ("str.replace_re_all", ['"baab"', '(re.* (str.to_re "a"))', '"c"'], '"bccb"'),
    ("str.to_int", ['""'], "(- 1)"),
    ("str.to_int", ['"007"'], "7"),
    ("str.to_int", [r'"\u{663}"'], "(- 1)"),
    ("str.from_int", ["(- 7)"], '""'),
    ("str.from_int", ["0"], '"0"'),
    ("str.to_code", ['"ab"'], "(- 1)"),
    ("str.from_code", ["196607"], "(_ char #x2FFFF)"),
    ("str.from_code", ["196608"], '""'),
    ("str.is_digit", ['"12"'], "false"),
    ("str.<", ['"a"', '"ab"', '"b"'], "true"),
    ("str.<=", ['"a"', '"a"'], "true"),
    ("str.in_re", ['"a"', '(re.range "a" "bc")'], "false"),
    ("str.in_re", ['""', "((_ re.loop 2 1) re.all)"], "false"),
    ("str.in_re", ['""', "((_ re.^ 0) re.none)"], "true"),
]


@pytest.mark.parametrize(("name", "args", "result"), EDGES)
def test_the_evaluator_and_the_search_are_exact_at_the_edges(name, args, result):
    assert replies(f"(assert (= ({name} {' '.join(args)}) {result}))(check-sat)") == ["sat"]
    script, names = "", []
    for place, arg in enumerate(args):
        names.append(arg if "re." in arg else f"v{place}")
        if "re." not in arg:
            sort = "String" if arg.startswith('"') else "Int"
            script += f"(declare-const v{place} {sort})(assert (= v{place} {arg}))"
    claim = f"(= ({name} {' '.join(names)}) {result})"
    script += f"(check-sat-assuming ({claim}))(check-sat-assuming ((not {claim})))"
    assert replies(script, passes=False) == ["sat", "unsat"]


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("(str.len 3)", "str.len takes"),
        ("(_ char #x30000)", "#x2FFFF"),
        ("((_ re.loop a 2) re.all)", "must be a numeral"),
    ],
)
def test_bad_terms_are_explained(term, message):
    assert message in replies(f"(assert (= {term} {term}))")[0]


def test_languages_are_compared_and_may_be_named():
    script = """
        (declare-const r RegLan)(declare-const x String)
        (assert (= r (re.+ (re.union (str.to_re "ab") (re.range "x" "z")))))
        (assert (str.in_re x r))
        (check-sat-assuming ((= (re.opt r) (re.* r))))(get-value (r))
        (check-sat-assuming ((= r (re.* r))))
    """
    first, shown, second = replies(script)
    assert (first, second) == ("sat", "unsat")
    assert replies(f"{script}(check-sat-assuming ((distinct {shown[2:-2]})))")[-1] == "unsat"


def test_a_language_with_no_definition_gives_unknown():
    reasons = []
    script = '(declare-const r RegLan)(assert (str.in_re "a" r))(check-sat)'
    assert replies(script, reasons=reasons) == ["unknown"]
    assert "regular language" in reasons[0]


def test_python_values_go_in_and_come_out():
    user, host = s.Strings("user host")
    address, name = user + "@" + host, s.Plus(s.Range("a", "z"))
    solver = Solver()
    solver.add(s.InRe(address, name + "@" + (name - "b") + (s.Re(".org") | ".net")))
    solver.add(s.Length(address) == 9, user[0] == "q", user >= "qz", host > "b", host < "c")
    assert solver.check() is sat
    model, ends = solver.model(), (".org", ".net")
    assert model[address] in [f"qz@b{letter}{end}" for letter in ascii_lowercase for end in ends]
    assert model[address] in model[name + "@" + s.AnyString()]
    assert model[s.IndexOf(address, "@")] == len(model[user])
    assert model[s.ReplaceAll(s.Concat("a1", "b2"), s.Range("0", "9"), "_")] == "a_b_"


def test_models_are_enumerated():
    x, solver = s.String("x"), Solver()
    solver.add(s.InRe(x, s.Loop(s.Range("0", "1"), 1, 2)), s.StrToInt(x) > 0)
    assert sorted(model[x] for model in solver.models(x)) == ["01", "1", "10", "11"]


def test_a_character_beyond_the_standard_is_refused():
    with pytest.raises(SortError, match="U\\+30000"):
        s.StringVal("\U00030000")


def test_deep_terms_need_no_stack():
    x = s.String("x")
    text, language = x, s.Re("a")
    for _ in range(3000):
        text, language = "a" + text, s.Opt(language) | "b"
    solver = Solver()
    solver.add(s.InRe(x, language), s.Length(text) > 3000)
    assert solver.check() is sat
    assert solver.check(x != "a", x != "b") is unsat
