"""Draws the scheme of the cubic phase gate for the manual. Its numbers are those of the walk's four steps."""

INK, LIGHT, ANCILLA, SIGNAL = "#1b2430", "#c8352b", "#7d44ad", "#1f66b3"
KEPT, MEASURED, LOW, CONTROLLER = 70, 180, 270, 330  # the rows
TAP, COUPLING, READOUT, DISPLACEMENT = 170, 330, 590, 690  # the columns


def text(x, y, words, colour=INK):
    return f'<text x="{x}" y="{y}" fill="{colour}" text-anchor="middle">{words}</text>'


def arrow(colour, *points, dashed=False):
    """A line through the points, whose last stretch runs along an axis."""
    (x0, y0), (x, y) = points[-2:]
    dx, dy = (x > x0) - (x < x0), (y > y0) - (y < y0)
    head = f"{x},{y} {x - 11 * dx - 5 * dy},{y - 11 * dy - 5 * dx} {x - 11 * dx + 5 * dy},{y - 11 * dy + 5 * dx}"
    course = " ".join(f"{a},{b}" for a, b in [*points[:-1], (x - 8 * dx, y - 8 * dy)])
    style = 'stroke-width="1.5" stroke-dasharray="5 4"' if dashed else 'stroke-width="2.5"'
    return f'<polyline points="{course}" fill="none" stroke="{colour}" {style}/><polygon points="{head}" fill="{colour}"/>'


def box(x, y, width, words):
    frame = f'<rect x="{x - width // 2}" y="{y - 18}" width="{width}" height="36" rx="6" fill="#e9f0f8" stroke="{INK}"/>'
    return frame + text(x, y + 5, words)


def splitter(x, y):
    return f'<path d="M{x - 16},{y - 16} l32,32" stroke="{INK}" stroke-width="4"/>'


def delay(x, y):
    coil = "".join(f'<circle cx="{x + dx}" cy="{y - 12}" r="12" fill="none" stroke="{LIGHT}" stroke-width="2"/>' for dx in (-7, 0, 7))
    return coil + text(x, y - 32, "delay")


def step(x, y, number):
    return f'<circle cx="{x}" cy="{y}" r="11" fill="{INK}"/>' + text(x, y + 5, number, "white")


def draw():
    shapes = [
        arrow(LIGHT, (30, KEPT), (800, KEPT)),
        arrow(LIGHT, (TAP, 28), (TAP, MEASURED), (READOUT - 60, MEASURED)),
        arrow(ANCILLA, (COUPLING, 128), (COUPLING, LOW - 18)),
        text(55, KEPT - 10, "input"),
        text(TAP, 20, "squeezed vacuum"),
        text(COUPLING, 120, "ancilla, p ≈ 3γx²", ANCILLA),
        text(290, KEPT - 10, "kept arm"),
        text(235, MEASURED + 20, "measured arm"),
        text(780, KEPT - 12, "output"),
        splitter(TAP, KEPT),
        splitter(COUPLING, MEASURED),
        delay(500, KEPT),
        delay(440, MEASURED),
        box(COUPLING, LOW, 120, "homodyne, x"),
        box(READOUT, MEASURED, 120, "homodyne, θ"),
        box(DISPLACEMENT, KEPT, 100, "displace p"),
        box(600, CONTROLLER, 240, "controller"),
        arrow(SIGNAL, (COUPLING, LOW + 18), (COUPLING, CONTROLLER), (480, CONTROLLER), dashed=True),
        arrow(SIGNAL, (READOUT - 30, CONTROLLER - 18), (READOUT - 30, MEASURED + 18), dashed=True),
        arrow(SIGNAL, (READOUT + 30, MEASURED + 18), (READOUT + 30, CONTROLLER - 18), dashed=True),
        arrow(SIGNAL, (DISPLACEMENT, CONTROLLER - 18), (DISPLACEMENT, KEPT + 18), dashed=True),
        text(405, CONTROLLER - 8, "outcome", SIGNAL),
        text(READOUT - 62, LOW - 10, "angle θ", SIGNAL),
        text(READOUT + 64, LOW - 10, "outcome", SIGNAL),
        step(TAP - 24, KEPT + 24, 1),
        step(COUPLING + 24, MEASURED - 24, 2),
        step(READOUT, MEASURED - 34, 3),
        step(DISPLACEMENT, KEPT - 34, 4),
    ]
    opening = '<svg xmlns="http://www.w3.org/2000/svg" width="830" height="365" viewBox="0 0 830 365"'
    font = ' font-family="Helvetica, Arial, sans-serif" font-size="15">'
    return "\n".join([opening + font, '<rect width="830" height="365" fill="white"/>', *shapes, "</svg>\n"])
