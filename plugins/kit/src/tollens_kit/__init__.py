"""For authors of theories: the `tollens-kit` command, and a conformance suite for pytest."""

from tollens_kit.conformance import Conformance, Failure

__all__ = ["Conformance", "Failure"]
