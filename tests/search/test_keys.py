"""The in-memory index answers as a scan does, before and after it sorts itself."""

import numpy as np
import pytest

from oeiswb.search.keys import KeyIndex


@pytest.mark.parametrize("size", [0, 1, 3000])
@pytest.mark.parametrize("asked", [0, 1, 50, 20_001])
def test_the_index_equals_a_scan(size, asked):
    random = np.random.default_rng(size + asked)
    pool = random.integers(1 << 32, size=2000)
    keys, items = random.choice(pool, size), random.permutation(size)
    scan = {key: sorted(items[keys == key].tolist()) for key in pool.tolist()}
    index = KeyIndex(keys, items)
    for _ in range(10):
        wanted = random.choice(pool, asked)
        pairs = [(k, item) for k, key in enumerate(wanted.tolist()) for item in scan[key]]
        assert list(zip(*index.join(wanted, 10**6), strict=True)) == pairs
        assert index.present(wanted).tolist() == sorted({k for k, _ in pairs})
        for key in random.choice(pool, 30).tolist():
            assert index.get(key).tolist() == scan[key]
