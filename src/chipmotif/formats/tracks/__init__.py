"""Signal tracks: bigWig and bedGraph."""
