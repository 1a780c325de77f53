"""Reads, aligned or not."""
