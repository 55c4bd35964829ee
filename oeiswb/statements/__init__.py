"""What a formula says, read from the notation of the OEIS."""
