"""Models: built from the theories, and checked by evaluators that share no code with them."""
