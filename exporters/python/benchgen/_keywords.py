"""The command's flags as Python's keywords, both in calls and in the command's advice."""

import re
from collections.abc import Mapping
from typing import Any

# The flags whose key in a spec has another name. Python keeps the word "as" for itself.
SPEC_KEYS = {
    "as_": "mesh.as",
    "bin": "loop.bin",
    "exchange_rate": "exchange_rates",
    "keep_layout": "table.keep",
    "min_rate": "limits.rate",
    "rate": "exchange_rates",
    "rates": "exchange_rates",
    **{name: f"mesh.{name}" for name in ("scale", "scheme", "sheet", "shifters")},
    **{f"max_{name}": f"limits.{name}" for name in ("cost", "devices", "loss", "photons", "tables")},
    **{f"table_{name}": f"table.{name}" for name in ("grid", "length", "width")},
    **{f"trotter_{name}": f"trotter.{name}" for name in ("cutoff", "error", "method", "order", "steps")},
}
MESH_SCHEMES = ("clements", "reck")
SWITCHES = "dry-run|gains|ideal|keep-going|restore|volts"
CHOICES = {
    "ancillas": "auto|heralded|fock|gaussian|assumed",
    "arch": "spatial|loop|nested",
    "as": "auto|unitary|lossy",
    "coupling": "svd|givens",
    "delay-medium": "auto|free-space|fibre",
    "feedforward": "unbiased|least-noise|blind",
    "optimise": "modes|noise|fidelity",
    "readout": "variable|fixed|auto",
    "scale": "fit",
    "scheme": "clements|reck|feedforward|one-stage|postselected|auto",
    "shifters": "needed|all",
    "sign": "both|postselect",
    "strategy": "auto|chow|rescale|waring|shared|joint|factored",
    "trotter-method": "auto|rotated|commutator",
}
SAME_NAMES = (
    r"accept|adc-range|ancilla-[a-z-]+|circuit|efficiency|gate|input|input-modes|max-block|mode|name|parts|photons|points|preset|reach|"
    r"samples-per-clock|seed|shot-noise|shots|spares|strength|tap|vary"
)
VALUED = "|".join([SAME_NAMES, *CHOICES, *(name.strip("_").replace("_", "-") for name in SPEC_KEYS)])
FLAG = re.compile(rf"(?<![^\s(])--(?:(?P<switch>{SWITCHES})|(?P<name>{VALUED}))(?![\w-])")
LITERAL = r'-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|"[^"]*"'
COMMAND_LINE = re.compile(r"benchgen (analyse|build|calib|compare|diff|export|mesh|parts|verify) [^;]*--")


def in_keywords(advice: str) -> str:
    """Reword flags as keywords, so that --arch loop becomes arch="loop". A line that spells out a command stays as it is."""
    return "\n".join(line if COMMAND_LINE.search(line) else reworded(line) for line in advice.split("\n"))


def reworded(line: str) -> str:
    flag = FLAG.search(line)
    if not flag:
        return line
    name, rest = flag["switch"] or flag["name"], line[flag.end() :]
    value = "True" if flag["switch"] else ""
    if not value and (given := re.match(rf" (?:({LITERAL})|({CHOICES.get(name, '(?!)')}))(?![\w-])", rest)):
        value, rest = given[1] or f'"{given[2]}"', rest[given.end() :]
    keyword = "as_" if name == "as" else name.replace("-", "_")
    comma = "," if value and rest.startswith(" --") else ""
    return f"{line[: flag.start()]}{keyword}={value}{comma}{reworded(rest)}"


def as_dictionary(advice: str) -> str:
    """Reword a suggested key with a dot, which no keyword can have."""
    return re.sub(r"did you mean (\w+)\.([\w.-]+)\?", r'did you mean \1={"\2": ...}?', advice)


def spec_keys(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Give the keywords that are named after flags their names in a spec."""
    keys: dict[str, Any] = {}
    for keyword, value in keywords.items():
        key = SPEC_KEYS.get(keyword, keyword)
        if keyword == "scheme" and "matrix" not in keywords and str(value).strip().lower() not in MESH_SCHEMES:
            key = keyword  # a gate's circuit
        if key in keys:
            raise TypeError(f"{key} is given twice, once in a dictionary and once as a keyword")
        keys[key] = value
    return keys
