"""Canonical forms, automorphisms, orbits and mass formulas."""
