"""Orders as bytes: the archive of finished ones, and what one journal hands to the next."""
