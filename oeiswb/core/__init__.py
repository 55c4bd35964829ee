"""What every other package stands on: errors, limits, exact integers and lazy sequences."""
