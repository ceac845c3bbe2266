"""Sorts, operators and hash-consed terms."""
