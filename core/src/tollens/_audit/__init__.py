"""`--check-theories`: holding each theory to the rules of the interface."""
