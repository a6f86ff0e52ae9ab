"""A desk that trades with the simulation's venue, with no transport between them."""
