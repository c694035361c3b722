"""Results as plain immutable data, with a file for each question."""
