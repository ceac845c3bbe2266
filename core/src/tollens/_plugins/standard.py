"""Which plugin gives each standard name, so that an error can say what to install."""

import re

PROVIDERS = {
    "Int": "lia",
    "Real": "lra",
    "Array": "arrays",
    "BitVec": "bv",
    "String": "strings",
    "RegLan": "strings",
    "Set": "sets",
    "declare-datatype": "datatypes",
    "declare-datatypes": "datatypes",
    "define-fun-rec": "quantifiers",
    "define-funs-rec": "quantifiers",
}
LITERAL_PROVIDERS = {
    "numeral": "lia",
    "decimal": "lra",
    "binary": "bv",
    "hexadecimal": "bv",
    "string": "strings",
}
QUANTIFIER_PROVIDERS = "tollens-quantifiers, or tollens-rcf for formulas over the reals"
COMBINATION_PROVIDERS = "tollens-nelson-oppen or tollens-shostak"

_LOGIC_PARTS = {
    "^(QF_)?A(?!LL)": "arrays",
    "UF": "euf",
    "BV": "bv",
    "DT": "datatypes",
    "_(UF)?S": "strings",
    "[LN]IR?A|IDL|_(UF)?S": "lia",
    "[LN]I?RA|RDL": "lra",
    "NI?RA": "rcf",
}


def theories_of_logic(logic: str) -> list[str]:
    return [theory for part, theory in _LOGIC_PARTS.items() if re.search(part, logic)]
