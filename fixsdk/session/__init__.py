"""Application, Client, Settings and the journal; the QuickFIX and SoupTCP transports."""
