"""The drawing behind `plot`. Only these modules import Matplotlib."""
