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
    "Wide": "(_ BitVec 65)",
    "String": "String",
    "List": "List",
    "Colour": "Colour",
    "Pair": "Pair",
    "Maybe": "(Option Bool)",
    "Boxed": "(Option U)",
    "Tree": "Tree",
    "Forest": "(Chain Tree)",
    "Even": "Even",
    "Odd": "Odd",
    "UArray": "(Array U U)",
    "IntArray": "(Array Int Int)",
    "RealArray": "(Array Int Real)",
    "Grid": "(Array Int (Array Int Int))",
    "Memory": "(Array (_ BitVec 4) (_ BitVec 8))",
    "Flags": "(Array (_ BitVec 1) Bool)",
    "Palette": "(Array Colour Int)",
    "Votes": "(Array (Array (_ BitVec 1) Bool) Bool)",
    "Names": "(Array String Int)",
    "IntSet": "(Set Int)",
    "USet": "(Set U)",
    "BitSet": "(Set (_ BitVec 1))",
    "SetSet": "(Set (Set (_ BitVec 1)))",
}
PREAMBLES = {
    "U": "(declare-sort U 0)",
    "Colour": "(declare-datatype Colour ((red) (green) (blue)))",
    "Pair": "(declare-datatype Pair ((pair (first Colour) (second Bool))))",
    "List": "(declare-datatype List ((nil) (cons (head {element}) (tail List))))",
    "Maybe": "(declare-datatype Option (par (T) ((none) (some (value T)))))",
    "Tree": """(declare-datatypes ((Chain 1)) ((par (T) ((end) (link (top T) (rest (Chain T)))))))
        (declare-datatype Tree ((leaf (mark (Option Bool))) (node (children (Chain Tree)))))""",
    "Even": """(declare-datatypes ((Even 0) (Odd 0))
        (((zero) (even (odder Odd))) ((odd (evener Even) (flag Bool)))))""",
}
_BIG = ["2147483647", "2147483648", "9223372036854775807", "(- 9223372036854775808)"]
LITERALS = {
    "int": ["0", "1", "2", "3", "5", "7", "(- 1)", "(- 2)", "(- 6)"] * 6 + _BIG,
    "divisor": ["2", "3", "4", "(- 3)", "1"] * 3 + ["0"],
    "real": ["0.0", "1.0", "2.0", "0.5", "(/ 1.0 3.0)", "(- 1.0)", "(- 2.5)", "7.0"] * 5
    + ["4294967296.0", "0.0000000001"],
    "nibble": ["#x0", "#x1", "#x2", "#x3", "#x7", "#x8", "#xa", "#xf"],
    "byte": ["#x00", "#x01", "#x04", "#x0f", "#x55", "#x7f", "#x80", "#xff"],
    "wide": [f"(_ bv{n} 65)" for n in (0, 1, 3, 64, 65, 2**32, 2**63, 2**64 - 1, 2**64, 2**65 - 1)],
    "text": ['""', '"a"', '"b"', '"ab"', '"ba"', '"aab"', '"0"', '"12"'] * 3
    + ['"007"', '"aba"', r'"\u{0}"', r'"\u{2ffff}"'],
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
        *('(str.to_re "a")', '(str.to_re "")', '(re.range "b" "a")', "re.allchar", "re.none"),
    ],
}
REGEXES = [
    *(f"(re.{name} <regex> <regex>)" for name in ("++", "++", "++", "union", "inter", "diff")),
    *(f"(re.{name} <regex>)" for name in ("*", "+", "opt", "comp")),
    *(f"((_ re.{name}) <regex>)" for name in ("loop 0 2", "loop 2 3", "^ 2")),
    "(str.to_re <text>)",
    "(str.to_re <String>)",
]


def _array(sort, index, element, constant=None):
    rules = [(element, f"(select <{sort}> <{index}>)")] * 3
    rules += [(sort, f"(store <{sort}> <{index}> <{element}>)")] * 4
    return rules + ([(sort, f"((as const {SORTS[sort]}) {constant})")] if constant else [])


def _set(sort, element):
    return [
        (sort, f"(as set.empty {SORTS[sort]})"),
        (sort, f"(set.singleton <{element}>)"),
        (sort, f"(set.insert <{element}> <{sort}>)"),
        *[(sort, f"(set.{name} <{sort}> <{sort}>)") for name in ("union", "inter", "minus")],
        *[("Bool", f"(set.member <{element}> <{sort}>)")] * 2,
        *[("Bool", f"(set.subset <{sort}> <{sort}>)")] * 2,
        ("Int", f"(set.card <{sort}>)"),
    ]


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
        *[(sort, f"((_ int_to_bv {SORTS[sort].split()[-1]} <Int>)")] * 2,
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
    ("Bool", "(<order> <Int> <Int> <Int>)"),
    *_linear("Real", "real"),
    ("Real", "(/ <Real> <real>)"),
    ("Real", "(to_real <Int>)"),
    ("Int", "(to_int <Real>)"),
    ("Bool", "(= (is_int <Real>) (<order> <Int> <int>))"),
    *_words("Nibble", "nibble"),
    *_words("Byte", "byte"),
    *_words("Wide", "wide"),
    ("Wide", "(concat ((_ extract 63 3) <Wide>) <Nibble>)"),
    ("Wide", "((_ sign_extend 61) <Nibble>)"),
    ("Wide", "((_ zero_extend 33) ((_ extract 64 33) <Wide>))"),
    ("Nibble", "((_ extract 64 61) <Wide>)"),
    ("Bit", "(<bv2> <Bit> <Bit>)"),
    ("Bit", "#b1"),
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
    *_array("Flags", "Bit", "Bool", "false"),
    *_array("Votes", "Flags", "Bool", "true"),
    *_array("Names", "String", "Int"),
    *_array("Palette", "Colour", "Int"),
    *[("Colour", name) for name in ("red", "green", "blue", "(first <Pair>)")],
    ("Pair", "(pair <Colour> <Bool>)"),
    ("Bool", "(second <Pair>)"),
    ("List", "nil"),
    *[("List", "(cons <Element> <List>)"), ("List", "(tail <List>)")] * 2,
    ("Element", "(head <List>)"),
    ("Bool", "((_ is cons) <List>)"),
    ("List", "(match <List> ((nil <List>) ((cons h t) (ite (= h <Element>) t <List>))))"),
    *[("Maybe", "(as none (Option Bool))"), ("Maybe", "((as some (Option Bool)) <Bool>)")],
    *[("Boxed", "(as none (Option U))"), ("Boxed", "((as some (Option U)) <U>)")],
    *[("Bool", "(value <Maybe>)"), ("U", "(value <Boxed>)"), ("Maybe", "(mark <Tree>)")],
    *[("Tree", "(leaf <Maybe>)"), ("Tree", "(node <Forest>)"), ("Tree", "(top <Forest>)")],
    *[("Forest", "(as end (Chain Tree))"), ("Forest", "((as link (Chain Tree)) <Tree> <Forest>)")],
    *[("Forest", "(children <Tree>)"), ("Forest", "(rest <Forest>)")],
    *[("Even", "zero"), ("Even", "(even <Odd>)"), ("Even", "(evener <Odd>)")],
    *[("Odd", "(odd <Even> <Bool>)"), ("Odd", "(odder <Even>)"), ("Bool", "(flag <Odd>)")],
    *[("Bool", "((_ is leaf) <Tree>)"), ("Bool", "((_ is zero) <Even>)")],
    *_set("IntSet", "Int"),
    *_set("USet", "U"),
    *_set("BitSet", "Bit"),
    *_set("SetSet", "BitSet"),
    *[("String", "<text>"), ("String", "(str.++ <String> <String>)")] * 4,
    ("String", "(str.substr <String> <Int> <Int>)"),
    ("String", "(str.at <String> <Int>)"),
    ("String", "(str.replace <String> <String> <String>)"),
    ("String", "(str.from_int <Int>)"),
    ("String", "(str.from_code <Int>)"),
    ("String", "(str.replace_all <String> <text> <String>)"),
    ("String", "(str.replace_re <String> <regex> <String>)"),
    ("String", "(str.replace_re_all <String> <regex> <text>)"),
    ("Bool", "(str.suffixof <String> <String>)"),
    ("Bool", "(str.is_digit <String>)"),
    *[("Int", "(str.len <String>)")] * 4,
    ("Int", "(str.indexof <String> <String> <Int>)"),
    ("Int", "(str.to_int <String>)"),
    ("Int", "(str.to_code <String>)"),
    *[("Bool", f"(str.{name} <String> <String>)") for name in ("prefixof", "contains", "<=", "<")],
    *[("Bool", "(str.in_re <String> <regex>)")] * 4,
]
NONLINEAR = [
    *[("Real", "(* <Real> <Real>)")] * 4,
    ("Real", "(/ <Real> <Real>)"),
    *[("Int", f"({name} <Int> <Int>)") for name in ("*", "*", "*", "div", "mod")],
]
DIFFERENCES = [
    ("Bool", atom.format(sort, sort.lower()))
    for sort in ("Int", "Real")
    for atom in ["(<order> (- <{0}> <{0}>) <{1}>)", "(<order> <{0}> <{0}>)"] * 3
    + ["(distinct <{0}> (+ <{0}> <{1}>))", "(distinct <{0}> <{1}>)"]
]
# For a parameter p of each sort: where recursion on it ends, and its next value until then.
RECURSIONS = {
    "Int": ("(<= p 0)", "(- p 1)"),
    "List": ("((_ is nil) p)", "(tail p)"),
}

# The sorts of each logic, then which of functions, products, quantifiers and recursion it has;
# or d, for differences alone.
LOGICS = {
    "QF_UF": ("U", "f"),
    "QF_LRA": ("Real", ""),
    "QF_LIA": ("Int", ""),
    "QF_RDL": ("Real", "d"),
    "QF_IDL": ("Int", "d"),
    "QF_LIRA": ("Int Real", ""),
    "QF_AX": ("U UArray", ""),
    "QF_UFLRA": ("U Real", "f"),
    "QF_UFLIA": ("U Int", "f"),
    "QF_ALIA": ("Int IntArray Grid", ""),
    "QF_AUFLIRA": ("Int Real IntArray RealArray", "f"),
    "QF_BV": ("Bit Nibble Byte", ""),
    "QF_BV65": ("Nibble Wide", ""),
    "QF_ABV": ("Bit Flags Votes", ""),
    "QF_UFBV": ("U Bit Nibble", "f"),
    "QF_AUFBV": ("Bit Nibble Byte Memory Flags", "f"),
    "QF_BVLIA": ("Int Bit Nibble Byte", ""),
    "QF_NRA": ("Real", "p"),
    "QF_UFNRA": ("Real", "fp"),
    "QF_NIRA": ("Int Real", "p"),
    "QF_DT": ("Colour Pair List", ""),
    "QF_UFDT": ("U Maybe Boxed Tree Forest Even Odd", "f"),
    "QF_AUFDTLIA": ("Int Colour Pair List Palette", "f"),
    "QF_FSLIA": ("Int IntSet", "f"),
    "QF_UFBVFS": ("Int U Bit USet BitSet SetSet", "f"),
    "QF_SLIA": ("Int String", ""),
    "QF_UFSLIA": ("Int String Names", "f"),
    "LRA": ("Real", "q"),
    "NRA": ("Real", "pq"),
    "LIA": ("Int", "q"),
    "UF": ("U", "fq"),
    "UFLIA": ("U Int", "fq"),
    "UFLIRA": ("Int Real", "fq"),
    "UFBV": ("Bit Nibble", "fq"),
    "AUF": ("U UArray", "fq"),
    "UFDTLIA": ("Int Colour Pair List", "fq"),
    "UFDT": ("U Maybe Boxed", "fq"),
    "ABV": ("Bit Flags", "fq"),
    "BVLIA": ("Int Nibble", "q"),
    "SLIA": ("Int String", "q"),
    "FSLIA": ("Int IntSet", "q"),
    "UFFS": ("U USet", "q"),
    "ALIA": ("Int IntArray", "q"),
    "UFNRA": ("Real", "fpq"),
    "LIRA": ("Int Real", "q"),
    "RECURSIVE": ("Int List", "r"),
}
