"""Where the filtered reads lie: tracks, the signal around sites, and the reads as BAM."""
