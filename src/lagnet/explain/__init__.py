"""Why an activity waits, and why no schedule exists."""
