"""What the kinds for the arrays of the paper share: orders, shapes and repeated cells."""
