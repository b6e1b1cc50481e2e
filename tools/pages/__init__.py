"""What the site adds to the lessons: practice, the meanings of terms, and formulas that wrap."""
