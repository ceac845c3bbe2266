"""The CDCL engine and its side of DPLL(T). It knows integer literals, and nothing of terms."""
