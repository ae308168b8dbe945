"""Grids in, tables out: titles, headers, units and numbers."""
