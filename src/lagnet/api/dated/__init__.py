"""The questions, put to a project with dates."""
