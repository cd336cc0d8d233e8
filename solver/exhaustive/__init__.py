"""Price every facility set."""
