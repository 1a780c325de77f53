"""Differential binding: consensus sites, their counts, and the test of two experiments."""
