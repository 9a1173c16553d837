import pytest

from relalg.cli.output import Style, print_note, print_table


@pytest.mark.parametrize(
    ("style", "out", "err"),
    [
        (Style.TEXT, "n\n1\n5% <b>\n", ""),
        (Style.CSV, "n\n1\n", "5% <b>\n"),
        (Style.MARKDOWN, "| n |\n| - |\n| 1 |\n\n5% \\<b\\>\n\n", ""),
    ],
)
def test_a_note_does_not_run_into_the_table(capsys, style, out, err):
    print_table(["n"], [["1"]], style)
    print_note("5% <b>", style)
    assert capsys.readouterr() == (out, err)


def test_one_style_at_a_time(relalg):
    assert "--csv or --markdown, not both" in relalg("report cycle:3 --markdown --csv").refusal
