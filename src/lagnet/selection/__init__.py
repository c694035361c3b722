"""Which activities can run together."""
