"""Speed, memory and quality, measured on real data. Run `python -m benchmarks --help`."""
