"""Each analysis once: inputs and options in, a result and its files out."""
