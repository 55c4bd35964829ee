"""The modulus of the indexes. Residues only propose; exact integers then decide.

It is a prime, so that powers of 2 do not vanish and quotients exist. It is under 2^29, so that
32 products of two residues add up within 64 bits. It is part of the cache's format.
"""

PRIME = 499_999_993
