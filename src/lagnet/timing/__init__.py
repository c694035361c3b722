"""When activities can run, with resources ignored."""
