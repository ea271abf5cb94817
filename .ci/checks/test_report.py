"""report.html in a real browser, and loss.toml against light sent through netlist.toml."""

import cmath
import json
import math
import shutil
import tomllib

import pytest
from playwright.sync_api import expect

HOSTILE = '</title></svg><script>window.broken = 1</script><img src="missing.png">'

# The pairs of a drawing's labels that overlap, in the browser's own font.
COLLISIONS = """drawing => {
  const labels = [...drawing.querySelectorAll("text")].map(t => [t.textContent, t.getBoundingClientRect()]);
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.2 * a.height;
  return labels.flatMap(([s, a], i) => labels.slice(0, i).filter(([, b]) => overlap(a, b)).map(([t]) => [s, t]));
}"""


@pytest.fixture
def visit(browser, tmp_path):
    """Open a lone copy of a folder's report, and require that it logs nothing and asks for nothing else."""
    page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
    copy, faults = tmp_path / "report.html", []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url == copy.as_uri() or faults.append(request.url))

    def run(folder):
        shutil.copy(folder / "report.html", copy)
        page.goto(copy.as_uri())
        return page

    yield run
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def toffoli(build):
    return build("fixtures/toffoli.toml")


@pytest.fixture(scope="module")
def loop(build):
    return build("--gate", "x1*x2*x3*x4", "--arch", "loop")


def selected(page):
    return set(page.locator("[data-id].selected").evaluate_all("marks => marks.map(m => m.dataset.id)"))


def test_click_highlights_in_drawings_and_tables(visit, toffoli):
    page = visit(toffoli)
    row = page.locator('#parts tr:has([data-id="VBS2"])').first
    plain = row.evaluate("row => getComputedStyle(row).backgroundColor")
    page.locator('#schematic [data-id="VBS2"] rect').click()
    assert selected(page) == {"VBS2"}
    for section in ("schematic", "layout", "timing"):
        expect(page.locator(f'#{section} [data-id="VBS2"] > .halo').first).to_be_visible()
    expect(row).not_to_have_css("background-color", plain)
    expect(page.locator("#selection")).to_contain_text("VBS2: variable splitter")

    page.locator('#loss td [data-id="SQ1"]').first.click()
    assert selected(page) == {"SQ1"}
    expect(page.locator('#schematic [data-id="SQ1"] > .halo')).to_be_visible()
    expect(page.locator('[data-id="VBS2"] > .halo')).to_have_count(0)
    page.locator("#selection").get_by_text("Clear").click()
    expect(row).to_have_css("background-color", plain)


def test_keyboard_selects_and_clears(visit, toffoli):
    page = visit(toffoli)
    page.locator("#schematic .tools button").last.focus()
    for key in ("Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    assert selected(page) == {page.locator("#schematic [data-id]").nth(1).get_attribute("data-id")}
    page.keyboard.press("Escape")
    assert selected(page) == set()
    page.fill("#find", "hd2")
    assert selected(page) == {"HD2"}


def test_pulse_selects_its_device_on_a_loop_bench(visit, loop):
    page = visit(loop)
    page.locator("#ancillas td button").first.click()
    assert selected(page) == {"NG1"}
    for section in ("schematic", "layout", "timing"):
        expect(page.locator(f'#{section} [data-id="NG1"] > .halo').first).to_be_visible()


def test_layout_zooms_and_pans(visit, toffoli):
    page = visit(toffoli)
    drawing = page.locator("#layout svg").first  # the table; the beams' radii follow it

    def view():
        return [float(number) for number in drawing.get_attribute("viewBox").split()]

    whole = view()
    page.locator("#layout").get_by_label("Zoom in").first.click()
    zoomed = view()
    assert zoomed[2] < whole[2]
    drawing.hover()
    box = drawing.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 - 80, box["y"] + box["height"] / 2, steps=4)
    page.mouse.up()
    assert view()[0] > zoomed[0]
    assert selected(page) == set()
    page.locator("#layout").get_by_label("Show all").first.click()
    assert view() == pytest.approx(whole)


def test_name_with_a_script_stays_text(visit, build, tmp_path):
    spec = tmp_path / "spec.toml"
    spec.write_text(f'gate = "x1^3"\nname = {json.dumps(HOSTILE)}\n')
    page = visit(build(spec))
    expect(page.locator("h1")).to_have_text(HOSTILE)
    assert page.title().startswith(HOSTILE)
    assert page.evaluate("[window.broken, document.scripts.length, document.images.length]") == [None, 1, 0]


@pytest.mark.parametrize("bench", ["toffoli", "loop"])
def test_labels_are_clear_and_the_page_fits_paper(visit, request, bench):
    page = visit(request.getfixturevalue(bench))
    drawings = page.locator("#schematic svg, .chart svg").all()
    assert len(drawings) > 4
    for drawing in drawings:
        assert drawing.evaluate(COLLISIONS) == []
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 less its margins
    expect(page.locator("nav")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 688


def delivered(components, source, *, lossy):
    """The power that the outputs take in, of unit amplitude from one input."""
    field, total = {}, 0
    for c in components:
        left = math.sqrt(c.get("efficiency", 1)) if lossy else 1
        beams = [left] if c["id"] == source else [left * field.get(net, 0) for net in c.get("in", [])]
        if len(beams) == 2:
            cos, sin = math.cos(c.get("theta", 0)), math.sin(c.get("theta", 0))
            beams = [cos * beams[0] - sin * beams[1], sin * beams[0] + cos * beams[1]]
        if c["kind"] == "output":
            total += abs(beams[0]) ** 2
        field.update(zip(c.get("out", []), (beam * cmath.exp(1j * c.get("phi", 0)) for beam in beams), strict=False))
    return total


def test_loss_to_the_outputs_is_what_the_netlist_gives(benchgen, toffoli, loop, tmp_path):
    matrix, mesh = tmp_path / "matrix.csv", tmp_path / "mesh"
    matrix.write_text("0.1,0.2j,0.3,0\n0.4,-0.1,0.2,0.1\n0,0.3,0.1j,0.5\n")
    benchgen("mesh", matrix, "-o", mesh)
    for folder, flow, beams in ((toffoli, "netlist.toml", 6), (loop, "unrolled.toml", 8), (mesh, "netlist.toml", 4)):
        components = tomllib.loads((folder / flow).read_text())["component"]
        loss = tomllib.loads((folder / "loss.toml").read_text())
        paths = [path for path in loss["path"] if path["to"] == "output"]
        assert (loss["format"], loss["version"], len(paths)) == ("benchgen-loss", 1, beams)
        for path in paths:
            left = delivered(components, path["source"], lossy=True) / delivered(components, path["source"], lossy=False)
            assert path["typical_db"] == pytest.approx(-10 * math.log10(left), abs=1e-6)
            assert path["typical_percent"] == pytest.approx(100 * (1 - left), abs=1e-6)
        assert sum(c["share_percent"] for c in loss["component"]) == pytest.approx(100, abs=1e-3)
