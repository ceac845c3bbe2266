"""The theory interface, and the theories of one search."""
