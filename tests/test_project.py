"""The project as a user meets it: the demo, the wheel, and the layers."""

import ast
import zipfile
from graphlib import TopologicalSorter
from importlib import import_module

import pytest

from fixsdk import venues

from .support.processes import ROOT, run

LAYERS = [
    "schema",
    "codegen",
    "wire",
    "rules",
    "orders",
    "journal",
    "logs",
    "transport",
    "settings",
    "adapter",
    "runtime",
    "session",
    "testing",
    "venues",
    "cli",
]


@pytest.mark.engine
@pytest.mark.parametrize("name", venues.names())
def test_the_demo(name, tmp_path):
    output = run("-m", "fixsdk", "demo", "--venue", name, cwd=tmp_path)
    labels = [line.split()[0] for line in output.splitlines()]
    assert {"logon", "refused", "replaced", "fill", "cancelled", "logout"} <= set(labels) and "note" not in labels


@pytest.mark.engine
def test_the_wheel_ships_its_dictionaries_and_runs_the_demo(tmp_path):
    run("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    assert (tmp_path / "site/fixsdk/py.typed").exists()
    assert str(tmp_path) in run(
        "-c", "from fixsdk.venues import lme; print(lme.Venue.dictionaries)", cwd=tmp_path / "site"
    )
    assert "FILLED" in run("-m", "fixsdk", "demo", "--venue", "lme", cwd=tmp_path / "site")


def imports(path):
    """Each name that a file imports relatively, as the parts of its path."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = (*package[: len(package) + 1 - node.level], *filter(None, (node.module or "").split(".")))
            yield from ((*base, alias.name) for alias in node.names)


def test_no_files_import_each_other_even_for_types():
    files = {path.relative_to(ROOT).with_suffix("").parts: path for path in (ROOT / "fixsdk").rglob("*.py")}
    files = {name[:-1] if name[-1] == "__init__" else name: path for name, path in files.items()}
    graph = {
        name: {each if each in files else each[:-1] for each in imports(path)} - {name} for name, path in files.items()
    }
    # Raises CycleError, which names the circle.
    assert set(TopologicalSorter(graph).static_order()) == set(files)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_up_and_shared_code_imports_no_venue(layer):
    imported = {name[1:3] for path in (ROOT / "fixsdk" / layer).rglob("*.py") for name in imports(path)}
    assert {target[0] for target in imported}.isdisjoint(LAYERS[LAYERS.index(layer) + 1 :])
    assert layer == "venues" or imported.isdisjoint(("venues", name) for name in venues.names())


@pytest.mark.parametrize("name", venues.names())
def test_a_shipped_venue_uses_only_public_names(name):
    public = {"fixsdk", "fixsdk.adapter", "fixsdk.orders", "fixsdk.rules", "fixsdk.testing"}
    for path in (ROOT / "fixsdk" / "venues" / name).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())) if path.name != "messages.py" else ():
            if isinstance(node, ast.ImportFrom) and (node.level > 2 or (node.module or "").startswith("fixsdk")):
                assert node.module in public and not node.level, f"{path.name}:{node.lineno}"
                offered = {*import_module(node.module).__all__, "adapter"}
                assert {alias.name for alias in node.names} <= offered, f"{path.name}:{node.lineno}"


def test_a_simulator_is_loaded_only_on_use(tmp_path):
    program = "import sys; from fixsdk import venues; [*map(venues.load, venues.names())]; print(*sys.modules)"
    assert [name for name in run("-c", program, cwd=tmp_path).split() if "simulator" in name or "testing" in name] == []
