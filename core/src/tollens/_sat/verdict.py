"""What a theory says about a full assignment."""

from enum import Enum


class Verdict(Enum):
    CONSISTENT = "consistent"
    """The assignment has a model in this theory."""
    MORE = "more"
    """The theory has added a conflict, a lemma or a literal, and the search must go on."""
    UNKNOWN = "unknown"
    """The theory cannot tell. `Context.unknown(reason)` returns this and keeps the reason."""
