from relalg.cli.tables import Math, latex_table, text_table


def test_columns_align_in_any_script():
    rows = [["東京", "1"], ["e\u0301", "2"]]
    assert text_table(["n", "v"], rows).splitlines() == ["n     v", "東京  1", "e\u0301     2"]


def test_a_name_cannot_steer_the_terminal():
    assert text_table(["a\x1b[2J\n"], []) == r"a\x1b[2J\n"


def test_names_stay_text_in_latex():
    lines = latex_table([r"a_b%\c", "[<x>]", Math("p", "p^2")], []).splitlines()
    assert lines[1] == r"a\_b\%\textbackslash{}c & {[}\textless{}x\textgreater{}{]} & $p^2$ \\"
