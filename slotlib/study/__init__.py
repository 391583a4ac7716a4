"""Measuring the paper: its errors, tables and claims."""
