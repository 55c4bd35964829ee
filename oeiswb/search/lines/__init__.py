"""The lines of the cached tables, such as their row sums and columns, and an index of them."""
