"""Regular expressions over the standard's characters. Nothing here knows of terms or the search."""
