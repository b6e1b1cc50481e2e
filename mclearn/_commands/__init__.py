"""The `mclearn` command. Start at `main`."""
