import pytest

from tollens import InputError
from tollens._budget import Budget
from tollens._languages.dimacs import read_dimacs


def read(text):
    warnings = []
    cnf, variables = read_dimacs(text.encode(), "f.cnf", Budget(), warnings.append)
    return list(cnf), variables, [str(warning) for warning in warnings]


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c hello\r\np  cnf\t3 2\r\n1 -2 0 3 0",
        "p cnf 3 2\r1\rc in a clause\r-2\r0 c after one\r+3 0\r",
        "p cnf 3 2\n 1 -2 0\n3 0\n%\n0\n\n",
    ],
)
def test_layout_does_not_matter(text):
    assert read(text) == ([[1, -2], [3]], 3, [])


def test_a_header_that_is_off_gets_a_warning():
    clauses, variables, (warning,) = read("c\np cnf 1 5\n1 2 0\n")
    assert (clauses, variables) == ([[1, 2]], 2)
    assert warning.startswith("f.cnf:2:1: the header says 1 variables and 5 clauses")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2 1\n1 two 0\n", "2:3: expected a literal or 0, but found 'two'"),
        ("p cnf 2 1\n1 cat 0\n2 0\n", "2:3: expected a literal or 0, but found 'cat'"),
        ("p cnf 2 1\n1 2.5 0\n", "2:3: expected a literal or 0, but found '2.5'"),
        ("p cnf 2 1\n1 - 2 0\n", "2:3: expected a literal or 0, but found '-'"),
        ("p cnf 2 2\n1 0\n1 2", "3:1: the file ends inside this clause"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", "3:1: a header must come once"),
        ("check-sat\n", "1:1: this has no DIMACS header or clause"),
        ("p cnf 2\n1 0\n", "1:1: the header must read"),
        ("p wcnf 2 1\n1 0\n", "1:1: the header must read"),
        ("p cnf 1 1\n99999999999999999999 0\n", "2:1: this is over the limit"),
        ("p cnf 1 2\n1 0\n%\n-1 0\n", "3:1: % ends the clauses, but more text follows"),
    ],
)
def test_bad_input_is_placed(text, message):
    with pytest.raises(InputError, match=f"f.cnf:{message}"):
        read(text)
