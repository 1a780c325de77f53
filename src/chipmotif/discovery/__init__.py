"""One search in memory: running a method, vetting its motifs, and measuring them."""
