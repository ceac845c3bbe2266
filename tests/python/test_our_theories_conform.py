"""Every theory of this project runs the kit's conformance suite."""

from pathlib import Path
from types import MappingProxyType

from tollens import BOOL, DeclareSort, Exists, ForAll, FreshConst, Function
from tollens.plugin import Operator, TheorySpec, installed
from tollens_arrays import ArraySort
from tollens_bv import BitVecSort
from tollens_datatypes import Constructor, Datatype, EnumSort, Is, Selector
from tollens_kit import Conformance
from tollens_lia import INT
from tollens_sets import SetSort
from tollens_strings import STRING

U = DeclareSort("U")
COLOUR = EnumSort("Colour", ["red", "green", "blue"])
LIST = Datatype("List", nil={}, cons={"head": COLOUR, "tail": "List"})
NONLINEAR = "*", "/", "**", "div", "mod"  # unless an argument is a numeral


def abbreviation(name, rank, expand):
    return Operator(name, rank, theory=None, expand=expand)


class Ours(Conformance):
    problems = 16
    options = MappingProxyType({"timeout": 0.4})


class TestEuf(Ours):
    theory = "euf"
    sorts = (U,)
    operators = (Function("f", U, U), Function("g", U, BOOL, U), Function("r", U, U, BOOL))


class TestArrays(Ours):
    theory = "arrays"
    sorts = (U, ArraySort(U, U), ArraySort(BOOL, BOOL))


class TestLra(Ours):
    theory = "lra"


class TestLia(Ours):
    theory = "lia"
    without = NONLINEAR
    operators = (
        abbreviation("triple", (INT, INT), lambda x: 3 * x),
        abbreviation("half", (INT, INT), lambda x: x // 2),
        abbreviation("residue", (INT, INT), lambda x: x % -3),
    )


class TestBv(Ours):
    theory = "bv"
    sorts = (BitVecSort(3), BitVecSort(2), BitVecSort(1))


class TestDatatypes(Ours):
    theory = "datatypes"
    sorts = (LIST, COLOUR)
    operators = (
        abbreviation("cons", (COLOUR, LIST, LIST), Constructor(LIST, "cons")),
        abbreviation("is-nil", (LIST, BOOL), lambda each: Is(each, "nil")),
        Selector(LIST, "head"),
        Selector(LIST, "tail"),
    )


class TestSets(Ours):
    theory = "sets"
    sorts = (SetSort(U), U, SetSort(BOOL))


class TestRcf(Ours):
    theory = "rcf"


class TestStrings(Ours):
    theory = "strings"
    sorts = (STRING, INT)
    without = NONLINEAR


PAINT, MIX = Function("paint", COLOUR, U, U), Function("mix", COLOUR, COLOUR, COLOUR)


def over_colours(quantifier, body):
    def expand(*args):
        colour = FreshConst(COLOUR)
        return quantifier(colour, body(colour, *args))

    return expand


class TestQuantifiers(Ours):
    theory = "quantifiers"
    sorts = (COLOUR, U)
    operators = (
        PAINT,
        MIX,
        abbreviation("all", (U, U, BOOL), over_colours(ForAll, lambda c, x, y: PAINT(c, x) == y)),
        abbreviation("some", (COLOUR, BOOL), over_colours(Exists, lambda c, d: MIX(c, d) == c)),
    )


def test_no_theory_of_ours_is_left_out():
    folders = {folder.name for folder in (Path(__file__).parents[2] / "plugins").iterdir()}
    ours = folders & {spec.name for spec in installed(TheorySpec)}
    assert ours == {suite.theory for suite in Ours.__subclasses__()}
