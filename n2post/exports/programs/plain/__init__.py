"""Tables that no program claims."""
