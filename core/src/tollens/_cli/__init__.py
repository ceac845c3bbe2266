"""The `tollens` command."""
