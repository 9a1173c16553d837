import io

import pytest

import relalg as ra
from relalg.survivability import Station, read_stations

EXPECTED = (Station("north mast", 1250, 0.5), Station("02", -40, 2000))


def read(text, encoding="utf-8"):
    return read_stations(io.BytesIO(text.encode(encoding)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\nnorth mast,1250,0.5\n02,-40,2000\n",
        "north mast,1250,0.5\r\n\r\n02,-40,2e3",
        "# survey\nNode ID;Easting [m];Northing [m];;\nnorth mast;1.250;0,5;;\n02;−40;2.000,0;;",
        'Y,X,Label,id,Notes\n0.5,"1,250",north mast,1,windy\n"2,000",-40,02,2,',
        "Ort\tx_km\ty_km\nnorth mast\t1,250\t0,0005\n02\t-0,04\t2",
        "site;x;y\nnorth mast;1 250 m;0,5m\nsite;x;y\n02;-40 m;2 km",
        'name x y\n"north mast" 1250 1/2\n02 -40 2000',
    ],
)
def test_files_as_people_save_them(text, encoding):
    assert read(text, encoding) == EXPECTED


def test_heights_powers_and_kinds():
    text = "name,x,y,Height (ft),Tx power (mW),type\na,0,0,10,100,Ground\nb,1,1,,30 dBm,UAV\nc,2,2"
    expected = Station("a", 0, 0, 3.048, 0.1), Station("b", 1, 1, None, 1, True), Station("c", 2, 2)
    assert read(text) == expected
    assert [station.relay for station in read("x,y,relay\n0,0,yes\n1,1,")] == [True, False]


@pytest.mark.parametrize("text", ["5 6\n7 8", "x,y\n5,6\n7,8", "1,5,6\n2,7,8"])
def test_stations_without_names_are_numbered(text):
    assert read(text) == (Station("1", 5, 6), Station("2", 7, 8))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Field survey\nname,x,y\na,0,0", "title row"),
        ("name,x,y,power\na,0,0,100", "read in watts"),
        ("name,x,y,power (kW)\na,0,0,1", "'power \\(kW\\)' is not used"),
        ("name,x,y\na,5,5\nTotal,5,5", "'Total' is read as a station"),
        ("name,x,y\n#1,5,5\na,0,0", "skipped as a comment"),
    ],
)
def test_assumptions_are_stated(text, message):
    with pytest.warns(ra.InputWarning, match=message):
        assert read(text)[0].name == "a"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,x,y", "no rows under the header"),
        ("name,x,y\na,0,0\na,1,1", "line 3: two stations are called 'a'"),
        ("name,x,y\na,0", "line 2: 'a' has no y"),
        ("name,x,y\n,0,0", "no name"),
        ("name,x,y\na,0,5,1,5", "line 2: '5' stands in a column with no header"),
        ("name,x,y\na,east,0", "line 2: x: 'east' is not a number"),
        ("name,x,y\na,5 miles,0", "no unit of length"),
        ("name,x,y\na,5%,0", "percentage"),
        ("name;x;y\na;1,250;0", "ambiguous; write 1250 or 1,2500"),
        ("name;x;y\na;1.250;0", "ambiguous"),
        ("name,lat,lon\na,50.1,14.4", "project them"),
        ("name,x,y,x (km)\na,0,0,0", "could be the x"),
        ("10,20,30\n40,50,60", "name, x, y or x, y, z"),
        ("name,a,b\nn,1,2", "which columns hold x and y"),
        ("name,x,y,power (W)\na,0,0,0", "power of 'a' must be above 0"),
        ("name,x,y,kind\na,0,0,realy", "did you mean 'relay'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ra.InputError, match=message):
        read(text)
