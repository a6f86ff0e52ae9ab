"""The state of one order, and the pure steps from one state to the next."""
