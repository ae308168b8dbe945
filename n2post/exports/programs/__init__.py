"""One reader for each program."""
