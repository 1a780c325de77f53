"""Genomes and other sequences: FASTA, 2bit, and the names of contigs."""
