"""Checks, threads, files and numerical tools. No physics."""
