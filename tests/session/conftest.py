import pytest

from fixsdk import AsyncClient, Client

from ..support.clients import Clients


@pytest.fixture(params=[Client, AsyncClient])
def clients(request, simulate):
    """It asks for `simulate` so that the simulators outlive the clients."""
    with Clients(request.param) as clients:
        yield clients
