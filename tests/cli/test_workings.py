import pytest


@pytest.mark.parametrize(
    ("method", "column"),
    [
        ("disjoint-products", "probability"),
        ("correlation", "contribution"),
        ("bipartite", "complete"),
    ],
)
def test_the_total_is_the_reliability(relalg, method, column):
    def total(arguments):
        return relalg(f"workings {arguments} --method {method} --json").json["totals"][column]

    assert total("bridge.csv -t s,t") == "2*p**5 - 5*p**4 + 2*p**3 + 2*p**2"
    assert total("bridge.csv -t s,t -p 0.9 -q (a,b)=0 --exact") == "9801/10000"
    assert total("campus.csv -t 'Data centre,Library' --max-hops 1") == "0.999"
    assert total("campus.csv -t 'Data centre,Library' --max-hops 1 --poly") == "p"


def test_terms_name_their_components(relalg):
    assert relalg("workings 'a | b & c' -p 0.5 --csv").out.splitlines() == [
        "term,up,down,probability",
        "1,a,,0.5",
        '2,"b, c",a,0.125',
        "total,,,0.625",
    ]


def test_refusals(relalg):
    assert "not both" in relalg("workings triangle --poly -p 0.9").refusal
    assert "networks only" in relalg("workings 'a & b' --method bipartite").refusal
