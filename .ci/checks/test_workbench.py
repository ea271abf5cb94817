"""benchgen serve in a real browser. Running this file takes the picture for docs/workbench.md, with the command in $BENCHGEN."""

import contextlib
import csv
import http.client
import json
import os
import pathlib
import shutil
import signal
import subprocess
import tempfile
import tomllib
import urllib.parse

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.usefixtures("quick")

CUBIC = ["--gate", "0.1*x^3"]
MARKUP = '</title></svg><script>window.broken = 1</script><img src="missing.png">'
DIODES = "Photodiode efficiency"
PICTURE = pathlib.Path(__file__).resolve().parents[2] / "docs/img/workbench.png"
PATIENCE_MS = 60_000  # a build shares its cores with other checks


@contextlib.contextmanager
def served(command, folder, *flags):
    """The first line that the command prints. An interrupt must end it well."""
    with subprocess.Popen([command, "serve", folder, *flags], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0


@pytest.fixture
def workbench(browser, command):
    """Open a folder's workbench, and require that it logs nothing and asks no other server."""

    @contextlib.contextmanager
    def run(folder, width=1440):
        with served(command, folder) as address, browser.new_page(viewport={"width": width, "height": 900}) as page:
            own, faults = address.split("?")[0], []
            page.set_default_timeout(PATIENCE_MS)
            page.on("console", lambda message: faults.append(message.text))
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
            page.goto(address)
            page.wait_for_selector("#report h1")
            yield page
            assert faults == []

    return run


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def centres(folder):
    return {part["label"]: part["centre_mm"] for part in tomllib.loads((folder / "layout.toml").read_text())["part"]}


def answer(page):
    """What the page says once it has built what it was asked for."""
    page.wait_for_selector("body:not(.busy)")
    return page.inner_text("#status")


def figure(page, name):
    """The old and the new text of a line of the comparison."""
    return [text.lstrip("✓! ") for text in page.locator("#figures tr", has_text=name).locator("td").all_inner_texts()]


def drag(page, label, right_mm, back_mm):
    box = page.evaluate("selector => document.querySelector(selector).getBoundingClientRect().toJSON()", f'[data-label="{label}"]')
    x, y, scale = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, page.evaluate("board.getScreenCTM().a")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right_mm * scale, y - back_mm * scale, steps=3)
    page.mouse.up()
    return answer(page)


def enter(page, name, text):
    page.get_by_label(name).fill(text)
    page.keyboard.press("Enter")
    return answer(page)


def wigner_pictures(page):
    page.wait_for_selector("body:not(.stale)")
    return page.locator("#charts image").evaluate_all("images => images.map(image => image.href.baseVal)")


def test_drag_change_undo_and_save_give_the_build_of_the_saved_spec(workbench, build, benchgen, tmp_path):
    folder = build(*CUBIC)
    spec = folder / "spec.toml"
    spec.write_text(spec.read_text().replace("gate =", "# The bench by the window.\ngate ="))
    before, was = contents(folder), centres(folder)
    mirror = max((label for label in was if label[0] == "M"), key=lambda label: was[label][0])  # it has room to its right
    with workbench(folder) as page:
        onto_laser = [there - here for here, there in zip(was[mirror], was["LASER1"], strict=True)]
        assert drag(page, mirror, *onto_laser).startswith(f"Cannot move {mirror}")
        expect(page.get_by_role("button", name="Move what is in the way")).to_be_visible()
        expect(page.locator(".blamed[data-label=LASER1]")).to_have_count(1)
        assert drag(page, mirror, 200, 0).startswith(f"{mirror} is pinned")
        for name in ("Verdict", "Signal loss", "Least mode matching"):
            assert all(figure(page, name))
        pictures, noise = wigner_pictures(page), figure(page, "Noise (SNU)")[1]

        enter(page, DIODES, "70 %")
        assert float(figure(page, "Noise (SNU)")[1].split()[0]) > 1.2 * float(noise.split()[0])
        assert figure(page, "Verdict")[1].startswith("No")
        assert wigner_pictures(page) != pictures
        page.get_by_role("button", name="Undo").click()
        assert answer(page).startswith("Undone")
        assert figure(page, "Noise (SNU)")[1] == noise
        expect(page.get_by_label(DIODES)).to_have_value("97.2 %")

        enter(page, "Homodyne visibility", "99 %")
        assert contents(folder) == before
        page.get_by_role("button", name="Save").click()
        assert answer(page).startswith("Saved.")
    benchgen("build", spec, "-o", tmp_path / "again")
    assert contents(folder) == contents(tmp_path / "again")
    assert centres(folder)[mirror] == [was[mirror][0] + 200, was[mirror][1]]
    assert centres(folder)["LASER1"] == was["LASER1"]
    assert "# The bench by the window.\ngate =" in spec.read_text()
    parts = tomllib.loads((folder / "parts.toml").read_text())["part"]
    assert (parts["homodyne"]["visibility"]["value"], parts["photodiode"]["efficiency"]["value"]) == ("99 %", "97.2 %")


def tab_to(page, selector):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return answer(page)


@pytest.mark.usefixtures("unopposed")
def test_the_keyboard_alone_serves_in_a_narrow_window_and_names_stay_text(workbench, build):
    folder = build(*CUBIC, "--ancillas", "assumed", "--name", MARKUP)
    was = centres(folder)
    with workbench(folder, width=390) as page:
        tab_to(page, "#board")
        press(page, "ArrowLeft")  # from nowhere, to the part that is farthest right
        label = page.input_value("#part")
        assert was[label][0] == max(x for x, _ in was.values())
        assert press(page, "Enter", "Shift+ArrowRight", *["ArrowLeft"] * 3, "Enter").startswith(f"{label} is pinned")
        assert press(page, "Control+z").startswith("Undone")
        press(page, "Control+Shift+z", "f")
        assert press(page, *"2600", "Tab", *"400", "Tab", *"200", "Tab", *"250", "Enter").startswith("Keep 200 mm by 250 mm free.")

        tab_to(page, "#field-gate")
        page.keyboard.type(f"x^3 + {MARKUP}")
        assert press(page, "Control+s").startswith(f"Cannot set gate to x^3 + {MARKUP}")
        press(page, "Escape")
        tab_to(page, '[id="field-part.homodyne.visibility"]')
        assert press(page, "ArrowUp", "Control+s").startswith("Saved.")
        page.wait_for_selector("body:not(.stale)")
        expect(page.locator("#name")).to_have_text(MARKUP)
        assert page.evaluate("[window.broken, document.scripts.length, document.images.length]") == [None, 1, 0]
        assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert centres(folder)[label][0] == was[label][0] + 100
    areas = tomllib.loads((folder / "spec.toml").read_text())["keep_free"]
    assert areas == [{"x": "2600 mm", "y": "400 mm", "length": "200 mm", "width": "250 mm"}]
    assert '"98.6 %"' in (folder / "parts.toml").read_text()


@pytest.mark.usefixtures("unopposed")
def test_measurements_and_prices_that_arrive_meanwhile_are_kept(workbench, build, benchgen):
    folder = build(*CUBIC)

    def measured():
        entries = tomllib.loads((folder / "calibration.toml").read_text())["entry"]
        return [entry | {"needs": None} for entry in entries if entry["status"] == "measured"]  # what it needs is the design's

    with workbench(folder) as page:
        enter(page, "Phase jitter", "0.5 deg")
        benchgen("calib", "update", folder, "fixtures/sweeps/cubic-phase")
        book = openpyxl.load_workbook(folder / "bench.xlsx")
        headings = [cell.value for cell in book["BOM"][1]]
        mount = next(row for row in book["BOM"] if row[headings.index("Part number")].value == "KM100")
        mount[headings.index("Price")].value = 41.5
        book.save(folder / "bench.xlsx")
        changed, fits = contents(folder), measured()

        assert press(page, "Control+s").startswith("Cannot save: the folder has changed meanwhile")
        assert contents(folder) == changed
        page.get_by_role("button", name="Take in its changes").click()
        answer(page)
        expect(page.locator("#calibration .plot").first).to_be_visible(timeout=PATIENCE_MS)
        assert press(page, "Control+s").startswith("Saved.")
    assert fits and measured() == fits
    assert '"0.5 deg"' in (folder / "parts.toml").read_text()
    with (folder / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [line["Price"] for line in csv.DictReader(file) if line["Part number"] == "KM100"] == ["41.5"]


@pytest.mark.usefixtures("unopposed")
def test_requests_without_the_token_or_from_another_origin_are_refused(command, build):
    with served(command, build(*CUBIC, "--ancillas", "assumed"), "--json") as line:
        address = urllib.parse.urlsplit(json.loads(line)["address"])

        def status(target, **headers):
            with contextlib.closing(http.client.HTTPConnection(address.netloc)) as connection:
                connection.request("POST", target, "{}", headers)
                return connection.getresponse().status

        undo = f"/undo?{address.query}"
        assert address.hostname == "127.0.0.1"
        assert status(undo, Origin=f"http://{address.netloc}") == 200
        assert [status("/undo"), status(undo, Origin="http://lab.example"), status(undo, Host=f"lab.example:{address.port}")] == [403] * 3


def take_picture(command):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch), sync_playwright() as playwright:
        subprocess.run([command, "build", *CUBIC, "--optimise", "noise", "-o", "out/cubic"], check=True, stdout=subprocess.DEVNULL)
        with served(command, "out/cubic") as address:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-background-networking"])
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.set_default_timeout(PATIENCE_MS)
            page.goto(address)
            page.wait_for_selector("#report h1")
            drag(page, "HD2", 300, -200)
            page.wait_for_selector("body:not(.stale)")
            page.screenshot(path=PICTURE, animations="disabled")


if __name__ == "__main__":
    take_picture(pathlib.Path(os.environ["BENCHGEN"]).resolve())
