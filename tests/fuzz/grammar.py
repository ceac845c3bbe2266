"""The terms of each theory. In a production, <Sort> stands for a term of that sort.

<int>, <real> and the like stand for a literal. A production applies where its logic has every
sort that it names.
"""

SORTS = {
    "Bool": "Bool",
    "U": "U",
    "Int": "Int",
    "Real": "Real",
    "Bit": "(_ BitVec 1)",
    "Nibble": "(_ BitVec 4)",
    "Byte": "(_ BitVec 8)",
    "String": "String",
    "List": "List",
    "Colour": "Colour",
    "Pair": "Pair",
    "UArray": "(Array U U)",
    "IntArray": "(Array Int Int)",
    "RealArray": "(Array Int Real)",
    "Grid": "(Array Int (Array Int Int))",
    "Memory": "(Array (_ BitVec 4) (_ BitVec 8))",
    "Flags": "(Array (_ BitVec 1) Bool)",
    "Palette": "(Array Colour Int)",
    "IntSet": "(Set Int)",
}
PREAMBLES = {
    "U": "(declare-sort U 0)",
    "Colour": "(declare-datatype Colour ((red) (green) (blue)))",
    "Pair": "(declare-datatype Pair ((pair (first Colour) (second Bool))))",
    "List": "(declare-datatype List ((nil) (cons (head {element}) (tail List))))",
}
_BIG = ["2147483647", "2147483648", "9223372036854775807", "(- 9223372036854775808)"]
LITERALS = {
    "int": ["0", "1", "2", "3", "5", "7", "(- 1)", "(- 2)", "(- 6)"] * 6 + _BIG,
    "divisor": ["2", "3", "4", "(- 3)", "1"] * 3 + ["0"],
    "real": ["0.0", "1.0", "2.0", "0.5", "(/ 1.0 3.0)", "(- 1.0)", "(- 2.5)", "7.0"] * 5
    + ["4294967296.0", "0.0000000001"],
    "nibble": ["#x0", "#x1", "#x2", "#x3", "#x7", "#x8", "#xa", "#xf"],
    "byte": ["#x00", "#x01", "#x04", "#x0f", "#x55", "#x7f", "#x80", "#xff"],
    "text": ['""', '"a"', '"b"', '"ab"', '"ba"', '"aab"', '"0"', '"12"'],
    "order": ["<", "<=", ">", ">="],
    "bv2": [
        *("bvadd", "bvsub", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"),
        *("bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvshl", "bvlshr", "bvashr"),
    ],
    "bvtest": [
        f"bv{sign}{test}" for sign in "us" for test in ("lt", "le", "gt", "ge", "addo", "mulo")
    ]
    + ["bvusubo", "bvssubo", "bvsdivo"],
    "regex": [
        '(re.* (str.to_re "ab"))',
        '(re.+ (re.range "a" "b"))',
        '(re.++ re.all (str.to_re "a") re.allchar)',
        '(re.comp (re.* (re.union (str.to_re "a") (str.to_re "ba"))))',
        '((_ re.loop 1 2) (re.range "0" "9"))',
        '(re.inter (re.opt (str.to_re "b")) (re.* re.allchar))',
    ],
}


def _array(sort, index, element, constant=None):
    rules = [(element, f"(select <{sort}> <{index}>)")] * 3
    rules += [(sort, f"(store <{sort}> <{index}> <{element}>)")] * 4
    return rules + ([(sort, f"((as const {SORTS[sort]}) {constant})")] if constant else [])


def _words(sort, literal):
    return [
        (sort, f"<{literal}>"),
        *[(sort, f"(<bv2> <{sort}> <{sort}>)"), (sort, f"(<bv2> <{sort}> <{literal}>)")] * 2,
        (sort, f"(bvnot <{sort}>)"),
        (sort, f"(bvneg <{sort}>)"),
        (sort, f"((_ rotate_left 3) <{sort}>)"),
        ("Bit", f"((_ extract 2 2) <{sort}>)"),
        ("Int", f"(ubv_to_int <{sort}>)"),
        ("Int", f"(sbv_to_int <{sort}>)"),
        *[(sort, f"((_ int_to_bv {SORTS[sort][-2]}) <Int>)")] * 2,
        ("Bool", f"(bvnego <{sort}>)"),
        ("Bit", f"(bvcomp <{sort}> <{sort}>)"),
        *[("Bool", f"(<bvtest> <{sort}> <{sort}>)")] * 2,
    ]


def _linear(sort, literal):
    return [
        *[(sort, f"<{literal}>"), (sort, f"(+ <{sort}> <{sort}>)")] * 2,
        *[(sort, f"(* <{literal}> <{sort}>)")] * 2,
        (sort, f"(- <{sort}> <{sort}>)"),
        (sort, f"(- <{sort}>)"),
        *[("Bool", f"(<order> <{sort}> <{sort}>)")] * 3,
        *[("Bool", f"(<order> <{sort}> <{literal}>)")] * 2,
    ]


PRODUCTIONS = [
    *_linear("Int", "int"),
    ("Int", "(div <Int> <divisor>)"),
    ("Int", "(mod <Int> <divisor>)"),
    ("Int", "(abs <Int>)"),
    *_linear("Real", "real"),
    ("Real", "(/ <Real> <real>)"),
    ("Real", "(to_real <Int>)"),
    ("Int", "(to_int <Real>)"),
    *_words("Nibble", "nibble"),
    *_words("Byte", "byte"),
    ("Bit", "(<bv2> <Bit> <Bit>)"),
    ("Byte", "(concat <Nibble> <Nibble>)"),
    ("Byte", "((_ sign_extend 4) <Nibble>)"),
    ("Byte", "((_ zero_extend 7) <Bit>)"),
    ("Nibble", "((_ extract 5 2) <Byte>)"),
    ("Nibble", "((_ repeat 4) <Bit>)"),
    *_array("UArray", "U", "U"),
    *_array("IntArray", "Int", "Int", "<int>"),
    *_array("RealArray", "Int", "Real"),
    *_array("Grid", "Int", "IntArray"),
    *_array("Memory", "Nibble", "Byte", "<byte>"),
    *_array("Flags", "Bit", "Bool"),
    *_array("Palette", "Colour", "Int"),
    *[("Colour", name) for name in ("red", "green", "blue", "(first <Pair>)")],
    ("Pair", "(pair <Colour> <Bool>)"),
    ("Bool", "(second <Pair>)"),
    ("List", "nil"),
    *[("List", "(cons <Element> <List>)"), ("List", "(tail <List>)")] * 2,
    ("Element", "(head <List>)"),
    ("Bool", "((_ is cons) <List>)"),
    ("IntSet", "(as set.empty (Set Int))"),
    ("IntSet", "(set.singleton <Int>)"),
    ("IntSet", "(set.insert <Int> <IntSet>)"),
    *[("IntSet", f"(set.{name} <IntSet> <IntSet>)") for name in ("union", "inter", "minus")],
    *[("Bool", "(set.member <Int> <IntSet>)"), ("Bool", "(set.subset <IntSet> <IntSet>)")] * 2,
    ("Int", "(set.card <IntSet>)"),
    *[("String", "<text>"), ("String", "(str.++ <String> <String>)")] * 4,
    ("String", "(str.substr <String> <Int> <Int>)"),
    ("String", "(str.at <String> <Int>)"),
    ("String", "(str.replace <String> <String> <String>)"),
    ("String", "(str.from_int <Int>)"),
    ("String", "(str.from_code <Int>)"),
    ("String", "(str.replace_all <String> <text> <String>)"),
    ("Bool", "(str.suffixof <String> <String>)"),
    *[("Int", "(str.len <String>)")] * 4,
    ("Int", "(str.indexof <String> <String> <Int>)"),
    ("Int", "(str.to_int <String>)"),
    ("Int", "(str.to_code <String>)"),
    *[("Bool", f"(str.{name} <String> <String>)") for name in ("prefixof", "contains", "<=")],
    *[("Bool", "(str.in_re <String> <regex>)")] * 2,
]
NONLINEAR = [*[("Real", "(* <Real> <Real>)")] * 4, ("Real", "(/ <Real> <Real>)")]

# The sorts of each logic, then which of functions, products and quantifiers it has.
LOGICS = {
    "QF_UF": ("U", "f"),
    "QF_LRA": ("Real", ""),
    "QF_LIA": ("Int", ""),
    "QF_LIRA": ("Int Real", ""),
    "QF_AX": ("U UArray", ""),
    "QF_UFLRA": ("U Real", "f"),
    "QF_UFLIA": ("U Int", "f"),
    "QF_ALIA": ("Int IntArray Grid", ""),
    "QF_AUFLIRA": ("Int Real IntArray RealArray", "f"),
    "QF_BV": ("Bit Nibble Byte", ""),
    "QF_UFBV": ("U Bit Nibble", "f"),
    "QF_AUFBV": ("Bit Nibble Byte Memory Flags", "f"),
    "QF_BVLIA": ("Int Bit Nibble Byte", ""),
    "QF_NRA": ("Real", "p"),
    "QF_UFNRA": ("Real", "fp"),
    "QF_DT": ("Colour Pair List", ""),
    "QF_AUFDTLIA": ("Int Colour Pair List Palette", "f"),
    "QF_FSLIA": ("Int IntSet", "f"),
    "QF_SLIA": ("Int String", ""),
    "QF_UFSLIA": ("Int String", "f"),
    "LRA": ("Real", "q"),
    "NRA": ("Real", "pq"),
    "LIA": ("Int", "q"),
    "UF": ("U", "fq"),
    "UFLIA": ("U Int", "fq"),
    "UFLIRA": ("Int Real", "fq"),
    "UFBV": ("Bit Nibble", "fq"),
    "AUF": ("U UArray", "fq"),
    "UFDTLIA": ("Int Colour Pair List", "fq"),
}
