from pathlib import Path

import pytest

import relalg as ra


def test_the_range_of_p_and_the_sections_are_chosen(relalg):
    result = relalg("report bridge.csv -t s,t --sections table,polynomial -q 0.1:0.5:0.4 --csv")
    assert result.out.splitlines()[:6] == [
        "p,q,reliability,unreliability",
        "0.9,0.1,0.97848,0.02152",
        "0.5,0.5,0.5,0.5",
        "",
        "k,coefficient of p^k,working states with k working",
        "0,0,0",
    ]
    assert result.out.splitlines()[-3:] == ["3,2,8", "4,-5,5", "5,2,1"]


@pytest.mark.parametrize(
    ("suffix", "start"),
    [
        ("html", "<!DOCTYPE"),
        ("md", "# campus.csv"),
        ("tex", r"\doc"),
        ("csv", "item,"),
        ("json", "{"),
    ],
)
def test_the_suffix_picks_the_format(relalg, suffix, start):
    assert relalg(f"report ./campus.csv --sections summary -o out.{suffix}") == (0, "", "")
    assert Path(f"out.{suffix}").read_text("utf-8").startswith(start)


def test_a_disagreement_sets_the_exit_code(relalg, monkeypatch):
    wrong = ra.ReliabilityPolynomial([0, 1])
    monkeypatch.setattr("relalg.report.document.subject.polynomial", lambda *_, **__: wrong)
    result = relalg("report cycle:3 --sections check --markdown")
    assert result.code == 1
    assert "A DIFFERENT POLYNOMIAL" in result.out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("report campus.csv -o ./campus.csv", "its own source"),
        ("report campus.csv -o report.pdf", "must end in one of .html"),
        ("report campus.csv -o nowhere/report.html", "no folder 'nowhere'"),
        ("report campus.csv --sections cut", "did you mean 'cuts'"),
        ("poly campus.csv --plot curve.gif", ".svg, .png or .pdf"),
        ("poly campus.csv --plot nowhere/curve.svg", "no folder 'nowhere'"),
        ("edit missing.csv --no-browser", "no file"),
    ],
)
def test_refusals(relalg, line, message):
    assert message in relalg(line).refusal
