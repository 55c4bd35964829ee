"""The client of oeis.org. Nothing else in the project uses the network."""
