"""Projects made from projects, or from a seed."""
