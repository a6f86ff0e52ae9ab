"""What keeps an application from trading more than it meant to."""
