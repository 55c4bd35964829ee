"""Running the kinds on the views, and judging what they propose."""
