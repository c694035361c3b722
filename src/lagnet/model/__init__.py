"""A project and the answers about it, as plain immutable data."""
