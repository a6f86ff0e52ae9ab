"""The books, and the days, sequence runs and checkpoints that the journal records for them."""
