"""What an entry says of itself: its offset, its shape and its name, each decided in one place."""
