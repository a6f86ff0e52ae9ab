"""Only an old import path, kept for programs that use it."""

from ...transport.soup.protocol import MAX_PACKET_BYTES as MAX_PACKET_BYTES
from ...transport.soup.protocol import Accepted as Accepted
from ...transport.soup.protocol import Closed as Closed
from ...transport.soup.protocol import Data as Data
from ...transport.soup.protocol import Debug as Debug
from ...transport.soup.protocol import LoginRejection as LoginRejection
from ...transport.soup.protocol import Packets as Packets
from ...transport.soup.protocol import SoupClient as SoupClient
