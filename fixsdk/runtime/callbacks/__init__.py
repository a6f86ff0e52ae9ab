"""The way from the journal to the application."""
