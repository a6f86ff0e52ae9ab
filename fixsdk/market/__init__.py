"""Order books from snapshots and increments. No I/O."""
