"""Look-up, explanation, discovery and verification."""
