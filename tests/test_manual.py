"""The manual: its examples run, and what it points at exists."""

import pydoc
import re

import attrs
import pytest

from fixsdk import Settings, venues
from fixsdk.adapter import layout_of

from .support.processes import ROOT, run

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.engine
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_a_pages_examples_print_what_it_shows(page, tmp_path):
    program = "\n".join(blocks(page, "python"))
    (tmp_path / "test_page.py").write_text(program)
    if "def test_" in program:
        assert f"{program.count('def test_')} passed" in run("-m", "pytest", cwd=tmp_path)
    assert run("test_page.py", cwd=tmp_path) == "".join(blocks(page, "output"))


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors(page):
    """As GitHub makes them of the headings."""
    return {
        re.sub(r"[^\w\- ]", "", title).lower().replace(" ", "-") for title in re.findall(r"(?m)^#+ (.*)", prose(page))
    }


def test_every_link_and_anchor_leads_somewhere():
    links = [
        (page, *link.partition("#")[::2]) for page in PAGES for link in re.findall(r"\]\(([^)\s]+)\)", prose(page))
    ]
    broken = []
    for page, path, anchor in links:
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{page.name}: {path}#{anchor}")
    assert (len(links) > 100, broken) == (True, [])


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES if f"({page.relative_to(ROOT)})" not in readme] == ["README.md"]


def test_every_setting_is_on_its_page():
    page = (ROOT / "docs/settings.md").read_text()
    assert [name for name in attrs.fields_dict(Settings) if f"`{name}`" not in page] == []


def test_the_files_that_the_architecture_follows_exist():
    paths = set(re.findall(r"`([a-z]+/[\w/]+\.py)`", (ROOT / "docs/architecture.md").read_text()))
    assert len(paths) > 20
    assert [path for path in paths if not (ROOT / "fixsdk" / path.replace("NAME", "ltse")).exists()] == []


@pytest.mark.parametrize("name", venues.names())
def test_help_on_a_message_says_what_its_fields_mean(name):
    for cls in venues.load(name).catalog:
        shown = pydoc.render_doc(cls, renderer=pydoc.plaintext)
        assert [field for field in layout_of(cls).by_name if not re.search(rf"\b{field} -- \w", shown)] == []


def test_the_tests_that_the_manual_names_exist():
    named = set(re.findall(r"`(test_\w+)`", (ROOT / "docs/architecture.md").read_text()))
    defined = {name for path in (ROOT / "tests").rglob("*.py") for name in re.findall(r"def (\w+)", path.read_text())}
    assert named and named <= defined
