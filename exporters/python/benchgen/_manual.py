"""The manual, of which a wheel holds a copy."""

from pathlib import Path

from ._errors import BenchgenError


def manual_folder() -> Path:
    package = Path(__file__).resolve().parent
    copy = package / "_manual_pages"
    return copy if copy.is_dir() else package.parents[2]  # a clone


def manual(page: str | None = None) -> None:
    """Print a page of the manual. Without one, print where the manual is, and the name and title of each page.

    >>> manual("spec-keys")
    """
    folder = manual_folder()
    pages = {path.stem.lower(): path for path in [folder / "README.md", *sorted((folder / "docs").rglob("*.md"))]}
    if page is None:
        print(f"The manual starts at {pages['readme']}. Its commands are run in that folder, or in a copy of it.")
        for name, path in pages.items():
            title = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
            print(f"  {name:<14}{title}")
        return
    name = Path(page).stem.lower()
    if name not in pages:
        raise BenchgenError(f"the manual has no page {page!r}", "choose from " + ", ".join(pages))
    print(pages[name].read_text(encoding="utf-8"))
