"""What the kinds for tables share: edges, named factors, and a stock of familiar tables."""
