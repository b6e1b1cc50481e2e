"""Taking work in: from a download to one sound notebook for each student and set."""
