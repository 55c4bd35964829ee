"""What terms earn and what recipes cost, in bits."""
