"""What follows from the resources before any search (Schwindt, chapter 1)."""
