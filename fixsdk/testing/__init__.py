"""The test kit: simulated venues, in memory and over TCP."""
