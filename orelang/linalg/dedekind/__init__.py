"""Linear algebra over maximal orders, done on lattices over ZZ so that LLL keeps every answer small."""
