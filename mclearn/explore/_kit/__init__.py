"""What every figure is made of: the explorer, the picture, its marks and its style."""
