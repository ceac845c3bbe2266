"""Unicode strings and regular expressions. `a + b` joins strings and `a[i]` is one character."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_strings.constructors import (
        AnyChar,
        AnyString,
        At,
        Concat,
        Contains,
        FromCode,
        IndexOf,
        InRe,
        IntToStr,
        IsDigit,
        Length,
        Loop,
        NoString,
        Opt,
        Plus,
        PrefixOf,
        Range,
        Re,
        Replace,
        ReplaceAll,
        Star,
        String,
        Strings,
        StringVal,
        StrToInt,
        Substring,
        SuffixOf,
        ToCode,
    )
    from tollens_strings.values import REGLAN, STRING, Language

__all__ = [
    "REGLAN",
    "STRING",
    "AnyChar",
    "AnyString",
    "At",
    "Concat",
    "Contains",
    "FromCode",
    "InRe",
    "IndexOf",
    "IntToStr",
    "IsDigit",
    "Language",
    "Length",
    "Loop",
    "NoString",
    "Opt",
    "Plus",
    "PrefixOf",
    "Range",
    "Re",
    "Replace",
    "ReplaceAll",
    "Star",
    "StrToInt",
    "String",
    "StringVal",
    "Strings",
    "Substring",
    "SuffixOf",
    "ToCode",
]

# Through the constructors, whose import gives the sorts their rules and spellings.
__getattr__ = lazy_exports(__name__, {"constructors": __all__, "values": ["Language"]})
