"""What the kinds that find chains of transforms share."""
