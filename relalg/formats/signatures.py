"""Patterns that tell each format from the start of its text, after `COMMENTS`."""

import re

COMMENTS = re.compile(r"(?:\s++|(?:#|//).*+|/\*(?s:.*?)\*/)*+")

XML = r"<[?!\w]"
OPEN_PSA = r"(?s:(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*+>|\s)*+)<(\w++:)?opsa-mef\b"
JSON = r'\{\s*["}]|\[\s*[\[{]'
DOT = r'(?i:(strict\s+)?(di)?graph\b\s*+("[^"]*+"|[\w.]++)?\s*+(\{|/[/*]))'
GML = r'(?i:(\w++\s++("[^"]*+"|[\d.]++)\s++){0,20}graph\s*+\[)'
GALILEO = r'(?i:([^;\n]*+;.*+\s*+){0,10000}?toplevel\s*+("[^"\n]*+"|[^\s;,"]++)\s*+;)'
SPARSE6 = r"(>>sparse6<<|:[?-~]++\s*+(:|\Z))"

# The first character of graph6 gives the number of nodes, and so the length of the line.
_SIZED = (f"{re.escape(chr(63 + n))}[?-~]{{{-(-n * (n - 1) // 12)}}}" for n in range(63))
GRAPH6 = rf">>graph6<<|(~[?-~]{{300,}}+|{'|'.join(_SIZED)})(\s++[?-~]++)*+\s*+\Z"

# Names in a table may hold & or |, so all of a statement has to be names joined by signs.
_NAME = r'([\w.\[\]-]++|(?:"[^"\n]*+")++)'
_OPERAND = rf"([~!\u00ac(\s]|not\s)*+{_NAME}[)\s]*+"
_SIGN = r"([&|^*+\u2227\u2228]++|<?=>|(and|x?or)\b)"
_CALL = r"([~!(\s]|not\s)*+(atleast|atmost|exactly|k_out_of_n|series|parallel|and|x?or|ite)\("
_NEXT = rf"(\Z|#|//|{_NAME}\s*+=|[pq]\(|components:)"
_LONE_NAME = rf'{_NAME} *+\n\s*+(components:|[pq]\()|("[^"\n]*+"|true|false)\s*+\Z'
FORMULA = (
    rf"(?i:{_LONE_NAME}|{_NAME}\s*+=(?!>){_OPERAND}(\(|{_SIGN}|{_NEXT})|(?!{_NAME}\s*+{_NEXT})"
    rf"((?!{_CALL}){_OPERAND}{_SIGN})*+({_CALL}|{_OPERAND}{_NEXT}))"
)

# Formats that are not read, and that could pass for one that is: their suffixes and first lines.
FOREIGN = {
    "Pajek": ((".paj",), r"(?i:(%.*+\s++)*+\*(vertices|network)\s)"),
    "DIMACS": ((), r"(c\b.*+\s++)*+p (edge|col|sp|max|tw) [0-9]++ [0-9]++"),
    "Matrix Market": ((".mtx",), r"%%MatrixMarket"),
    "Trivial Graph Format": ((".tgf",), r"([0-9]++( ++[^\s0-9].*+)?+\n)++#\n[0-9]++ [0-9]"),
    "GEXF": ((".gexf",), r"(<\?.*?\?>\s*+)?<gexf\b"),
    "GDF": ((".gdf",), r"nodedef>"),
    "an adjacency list": ((".adjlist", ".lgl"), r"\S++ [0-9]++\n\S++ \{(\}|')"),
}


def set_heading(kind: str) -> str:
    """A line such as `minimal cut sets:`, even with a spreadsheet's padding."""
    words = rf"(min(imal|\.)?[ _-]*+)?{kind}(s|[ _-]?sets?)"
    return rf'(?i:"?{words}"?[ \t]*+(:|[ \t,;]*+(?=\n|\Z)))'
