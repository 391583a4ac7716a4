"""Layouts in, results out."""
