"""What the lessons simulate."""
