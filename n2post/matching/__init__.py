"""Curves in, cases and storeys out: the one matcher of init and run."""
