"""Estimates from runs in hand."""
