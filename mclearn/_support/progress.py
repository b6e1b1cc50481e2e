"""One kind of progress bar for all long work."""

from tqdm import tqdm


def progress(total: int | None, unit: str) -> tqdm:
    """A bar that appears only once the work has taken two seconds, and leaves no trace."""
    return tqdm(total=total, unit=f" {unit}", unit_scale=True, delay=2, leave=False)
