"""What we send, and send again."""
