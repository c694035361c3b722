"""A project in integers and positions, and the way back to the user's ids and dates."""
