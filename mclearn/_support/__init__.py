"""What the methods share: input checks, moments, multipliers and signs of doubt."""
