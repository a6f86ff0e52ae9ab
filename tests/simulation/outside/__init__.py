"""The clock, sockets, disk and callback queue that the client is given."""
