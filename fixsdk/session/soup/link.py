"""Only an old import path, kept for programs that use it."""

from ...transport.soup.link import SoupLink as SoupLink
