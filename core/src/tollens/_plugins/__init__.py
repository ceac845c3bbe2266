"""The hook specification, and finding what is installed."""
