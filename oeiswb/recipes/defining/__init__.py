"""From a formula as people write it to the recipe that gives its terms."""
