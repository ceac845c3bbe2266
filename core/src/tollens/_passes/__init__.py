"""What happens to assertions before the search: rewriting, and the passes."""
