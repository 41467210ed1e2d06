"""Binary and Z4 codes, enumerators, lattices and permutation groups."""
