import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

pytest_plugins = ["pytester"]


@pytest.fixture
def app():
    from .support.recorder import Recorder

    return Recorder()


@pytest.fixture(scope="session")
def odd(tmp_path_factory):
    """A generated FIX 4.4 venue with DATA fields, a header group, and the rarer field types."""
    from .support.dictionaries import generated
    from .support.odd import XML

    with generated(tmp_path_factory.mktemp("odd"), "odd_fix", XML) as package:
        yield package


@pytest.fixture
def proxy():
    from .support.proxy import proxy_server

    with proxy_server() as address:
        yield address
