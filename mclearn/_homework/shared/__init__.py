"""What every stage needs: the course folder, notebooks and sheets."""
