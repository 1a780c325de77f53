"""Motif files, and the JASPAR collection."""
