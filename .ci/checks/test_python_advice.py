"""What the Python package says when something is wrong, or a key needs explaining."""

import re

import pytest

import benchgen as bg
from benchgen._keywords import SPEC_KEYS, in_keywords

pytestmark = pytest.mark.usefixtures("package")


@pytest.mark.parametrize(
    ("advice", "reworded"),
    [
        ("try --trotter-order 2 --trotter-steps 1 in place of 2", "try trotter_order=2, trotter_steps=1 in place of 2"),
        (
            "repair it with --as unitary; or pass --scale 0.707, or --scale fit.",
            'repair it with as_="unitary"; or pass scale=0.707, or scale="fit".',
        ),
        ("--keep-going would enter the others", "keep_going=True would enter the others"),
        ('ask for more --ancilla-photons or --bin "100 ns"', 'ask for more ancilla_photons= or bin="100 ns"'),
        ("run benchgen build --gate x^3 --ideal", None),
        ("say so with --y-unit dBm, in a--tap/--ideal", None),
    ],
)
def test_flags_become_keywords(advice, reworded):
    assert in_keywords(advice) == (reworded or advice)


def test_every_flag_is_a_keyword(benchgen):
    with pytest.raises(bg.BenchgenError) as refusal:
        bg.build("x^3", nothing_like_it=1)
    keys = re.findall(r"[\w.]+", refusal.value.remedy)
    flags = set(re.findall(r"^ +(?:-\w, )?--([\w-]+)", benchgen("build", "--help").stdout + benchgen("mesh", "--help").stdout, re.M))
    assert len(flags) > 40
    for flag in flags - {"help", "json", "out", "set", "explain-search"}:  # these choose what is printed, and no key of a spec
        keyword, _, _ = in_keywords(f"--{flag}").partition("=")
        assert SPEC_KEYS.get(keyword, keyword) in keys


def test_a_remedy_can_be_followed():
    with pytest.raises(bg.BenchgenError, match='scale="fit"') as refusal:
        bg.build(matrix=[[1, 1], [1, -1]])
    assert "--" not in refusal.value.remedy
    assert bg.build(matrix=[[1, 1], [1, -1]], scale="fit").answer["verdict"] == "works"
    with pytest.raises(TypeError, match="twice"):
        bg.build(matrix=[[1]], scale=1, mesh={"scale": 0.5})
    with pytest.raises(bg.BenchgenError, match=r'trotter=\{"steps": \.\.\.\}'):
        bg.build("x^3", trotter={"stepz": 2})
    with pytest.raises(bg.BenchgenError, match="--vary"):
        bg.run("sweep", "--gate=x^3")


def test_explain(capsys):
    bg.explain("input_noise_se")
    told = capsys.readouterr().out
    assert "A simulation" in told and "A sweep" in told and "which also counts jitter" in told and "herald_ratio" not in told
    with pytest.raises(bg.BenchgenError, match="no result has"):
        bg.explain("nosie")


def test_the_manual_is_at_hand(capsys):
    bg.manual()
    assert re.search(r"spec-keys +Keys of a spec", capsys.readouterr().out)
    bg.manual("docs/reference/spec-keys.md")
    assert "`exchange_rates`, `--exchange-rate`" in capsys.readouterr().out
    with pytest.raises(bg.BenchgenError, match="no page"):
        bg.manual("nothing")


@pytest.mark.parametrize("keyword", ["exchange_rate", "exchange_rates", "rate", "rates"])
def test_each_name_of_an_exchange_rate_reaches_the_spec(keyword):
    with pytest.raises(bg.BenchgenError, match="0.9"):
        bg.build("x1*x2", **{keyword: "0.9"})
