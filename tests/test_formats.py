"""Graph files: each format, the awkward ways in which they are saved, and the refusals."""

import bz2
import gzip
import io
import lzma
import warnings
from decimal import Decimal

import networkx as nx
import pytest
import scipy.io

from clawbook import max_weight_stable_set, read_graph, read_graphs
from clawbook.formats import source, words

pytestmark = pytest.mark.filterwarnings("error")


def stream(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def read(text, weights=None, **options):
    weights = stream(weights) if weights else weights
    return read_graph(stream(text), weights=weights, **options).to_networkx()


def edges(G):
    return set(map(frozenset, G.edges))


def node_weights(G):
    return dict(G.nodes(data="weight"))


def refused(text, cause, **options):
    with pytest.raises(ValueError, match=cause):
        read(text, **options)


PATH = nx.path_graph([1, 2, 3])
BANNER = "%%MatrixMarket matrix coordinate "


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}\n<graph edgedefault="{default}">\n{body}</graph></graphml>'


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "p col 3 2\ne 1 2\ne 2 3",
        "p\tedge\t3\t2\ne\t1\t2\n  e 2   3  \n",
        "c one\n\np edge 3 2 c two\nc three\ne 1 2 c four\n# five\ne 2 3 % six\ncomment\nc",
        "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "C UPPER\nP EDGE 3 2\nE 1 2\nE 2 3\n",
        "p 3 2\ne 1 2\ne 2 3\n\x1a",
        "p edge 3 2\nd 2 L2\nv 1 1\nv 2 5\nx seed 4\ne 1 2\ne 2 3\n",
        "c PACE\np td 3 2\n1 2\nc between\n2 3\n",
        "% METIS\n3 2\n2\n% between\n1 3\n2\n\n\n",
        "3 2 100\n9 2\n9 1 3\n9 2\n",
        BANNER + "pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n",
        BANNER + "pattern general\n3 3 4\n2 1\n3 2\n1 2\n2 3\n",
        "1 2\n2 3\n",
        "# SNAP\n# FromNodeId\tToNodeId\n1\t2\n2 3 # mixed\n",
        "3 2\n1 2\n2 3\n",
        "1,2\n2,3\n",
        '"source","target"\n"1","2"\n"2","3"\n',
        "Source Node\tTarget Node\n1\t2\n2\t3\n",
        "node1|node2\n1|2\n2|3\n",
        ",u,v\n0,1,2\n1,2,3\n",
        "sep=;\nfrom;to\n1;2\n2;3\n",
        "A path\nsource target\n1 2\n2 3\n",
        ",,\n,From,To\n,1,2\n,,\n,2,3\n",
        "Target,Type,Source\n1,Undirected,2\n2,Undirected,3\n",
        "1 2 {}\n2 3 {}\n",
        "\n".join(nx.generate_graphml(PATH)),
    ],
)
def test_spellings_of_one_path(text):
    G = read(text)
    assert list(G) == [1, 2, 3] and edges(G) == edges(PATH)
    assert set(node_weights(G).values()) == {None}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (" \r\n\n", "empty"),
        ("# nothing\n", "nothing but comments"),
        (">>graph6<<", "no graph"),
        ("p edge 3 2\ne 1 2\n", "promises 2 edges.*cut short"),
        ("p edge 9 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n", "cut short"),
        ("p edge 3 1\n\ne 1 4\n", "line 3: '4' is out of range"),
        ("p edge 3 1\ne 0 1\n", "line 2: '0' is out of range"),
        ("p edge 3 1\ne 1 18446744073709551618\n", "line 2: .* out of range"),
        ("p edge 3 1\ne 1 2.0\n", "line 2: .* not a node number"),
        ("p edge 3 1\ne 1\n", "line 2: an edge needs two nodes"),
        ("p edge 3 2\ne 1 2 5\ne 2 3\n", "line 3: some edges have a weight"),
        ("p edge 1 0\nn 1 nan\n", "line 2: .* not a finite number"),
        ("p edge 1 0\nn 1 1e999999999\n", "line 2: .* limit"),
        ("p edge 1 0\nn 1 4\nn 1 5\n", "line 3: .* another weight"),
        ("p edge 1 0\np edge 1 0\n", "line 2: a second header"),
        ("e 1 2\ne 2 3\n", "line 1: expected 'p edge"),
        ("p cnf 2 1\n1 -2 0\n", "not a graph"),
        ("p edge 99999999999 1\n", "limit of 20,000,000"),
        ("p edge 5 99999999999\n", "limit of 200,000,000"),
        ("3 2\n2 3\n1\n2\n", "line 2: node 1 lists 3, but node 3 does not list 1"),
        ("3 2\n2\n1 3\n", "3 nodes.*cut short"),
        ("3 3\n2\n1 3\n2\n", "3 edges.*cut short"),
        ("2 1 1\n2\n1 5\n", "line 2: each neighbour"),
        ("2 1 10 2\n5 6 2\n7 8 1\n", "2 weights; choose one with weight_column"),
        ("4 2\n1 2\n2 3\n", 'format="counted".*format="edgelist"'),
        ("3 3\n2 3\n1 3\n1 2\n4 4\n5\n", "fits no format"),
        ("D?", "line 1: .*cut short"),
        ("A_\nA__\n", "line 2: .*too many"),
        ("A_\nA_\n", "more than one graph"),
        (":~~~~~~~~\n", "limit"),
        ("&B??\n", "digraph6"),
        (BANNER + "real general\n2 3 0\n", "square"),
        (BANNER + "complex general\n2 2 0\n", "complex"),
        (BANNER + "real symmetric\n2 2 2\n2 1 1\n", "cut short"),
        ("a,b\nb,c\nc,\n", "line 3: an edge needs two nodes"),
        ("a b\nb c d\n", "line 2: this row has 3 cells"),
        ("7\n", "line 1: an edge needs two nodes"),
        ("\x7f", "line 1: an edge needs two nodes"),
        ('a,b\nb,"c\nc,d\n', "line 2: .*quotation"),
        ("0,1,0\n1,0,1\n0,1,0\n", "adjacency matrix"),
        (graphml('<edge source="a" target="b"/>'), "line 3: no node has the id 'a'"),
        (graphml('<node id="a"/><node id="a"/>'), "line 3: a second node"),
        (graphml("<hyperedge/>"), "hyperedge"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml/>', "entities"),
        ("<?xml version='1.0'?><gexf/>", "not GraphML"),
        ('{"nodes": []}', "JSON"),
        ("\n".join(nx.generate_gml(PATH)), "GML"),
        (b"PK\x03\x04 and so on", "workbook"),
        (b"p edge 1 0\n\x00\x01", "line 2: .*binary"),
        (gzip.compress(b"1 2\n" * 9)[:-9], "cut short"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    refused(text, cause)


def test_dimacs_keeps_nodes_without_edges():
    graph = read_graph(stream("p edge 3 1\ne 1 2\n"))
    assert list(graph.labels) == [1, 2, 3] and max_weight_stable_set(graph).weight == 2


def test_metis():
    graph = read_graph(stream("2 1 10\n5 2\n7 1\n"))
    assert edges(graph.to_networkx()) == {frozenset({1, 2})}
    assert max_weight_stable_set(graph) == ({2}, 7)
    assert list(nx.isolates(read("3 1\n3\n\n1\n"))) == [2]
    several = "2 1 11 2\n5 6 2 9\n7 8 1 9\n"
    G = read(several, weight_column=2)
    assert node_weights(G) == {1: 6, 2: 8} and G[1][2]["weight"] == 9
    assert node_weights(read(several, weights=False)) == {1: None, 2: None}
    assert node_weights(read(several, weights="1\n2\n")) == {1: 1, 2: 2}
    refused(several, "from 1 to 2", weight_column=3, format="metis")
    refused(several, "can be read as METIS", weight_column=3)  # or as edges with four cells


@pytest.mark.parametrize("header", ["", ">>graph6<<"])
@pytest.mark.parametrize("end", ["\n", "\r\n", ""])
def test_graph6_line_ends(header, end):
    assert edges(read(header + "DQc" + end)) == edges(nx.from_graph6_bytes(b"DQc"))
    many = read_graphs(stream(header + (end or "\n").join(["DQc", "?", ":Fa@x^"]) + end))
    assert [len(graph) for graph in many] == [5, 0, 7]


def test_format_and_suffix_settle_an_ambiguity(tmp_path):
    text = "4 2\n1 2\n2 3\n"
    assert read(text, format="counted").number_of_edges() == 2
    assert read(text, format="edgelist").number_of_edges() == 3
    (path := tmp_path / "claw.edges.gz").write_bytes(gzip.compress(text.encode()))
    assert read_graph(path).to_networkx().number_of_edges() == 3
    refused(text, "choose from dimacs", format="gml")


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compression(pack):
    assert edges(read(pack(b"1 2\n2 3\n"))) == edges(PATH)


class Endless(io.RawIOBase):
    def __init__(self, piece):
        self.piece, self.place = piece, 0

    def read(self, size):
        start = self.place % len(self.piece)
        found = self.piece[start : start + size]
        self.place += len(found)
        return found


def test_endless_streams_are_refused(monkeypatch):
    bomb = Endless(gzip.compress(b"e 1 2\n" * 10**6))
    with pytest.raises(ValueError, match="limit of 128 MiB"):
        read_graph(bomb)
    assert bomb.place < 2**20
    monkeypatch.setattr(source, "MAX_BYTES", 2**20)
    with pytest.raises(ValueError, match="longer than the limit"):
        read_graph(Endless(b"1 2\n" * 1000))


@pytest.mark.parametrize(
    ("text", "note", "count"),
    [
        ("p edge 3 3\ne 1 1\ne 1 2\ne 3 3\n", "dropped 2 self-loops", 1),
        ("a a\na b\n", "dropped 1 self-loop$", 1),
        ("p edge 3 1\ne 1 2\ne 2 3\ne 1 3\n", "all 3 were read", 3),
        ("p edge 3 0\nn 1 5\n", "weight 1 was given to 2 nodes", 0),
        ("who,whom\nann,bob\nbob,eve\n", "read as an edge.*header=True", 3),
        ("x y\n1 2\n2 3\n", "read as a heading.*header=False", 2),
        ("from,to,km,hours\n1,2,5,6\n", "'km', column 'hours'", 1),
        ("from;to;weight\n1;2;1.250\n", "if it separates thousands", 1),
    ],
)
def test_warnings(text, note, count):
    with pytest.warns(UserWarning, match=note) as caught:
        assert read(text).number_of_edges() == count
    assert caught[0].filename == __file__


def test_header_option():
    assert set(read("who,whom\nann,bob\n", header=True)) == {"ann", "bob"}
    assert set(read("from,to\n1,2\n", header=False)) == {"from", "to", "1", "2"}
    assert set(read("0,1\n5,6\n", header=True)) == {5, 6}
    assert len(read("u v\nv w\n")) == 3
    assert len(read("source,target\n")) == 0


@pytest.mark.parametrize(
    "text",
    [
        "% asym unweighted\n1 2\n2 3\n",
        "p sp 3 2\na 1 2 5\na 2 3 5\n",
        BANNER + "pattern general\n3 3 2\n1 2\n2 3\n",
        "\n".join(nx.generate_graphml(nx.DiGraph(PATH.edges))),
    ],
)
def test_directed_files(text):
    refused(text, "undirected=True")
    assert edges(read(text, undirected=True)) == edges(PATH)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("marks", [",.", ";,", "\t,"])
@pytest.mark.parametrize("title", ["", "Réseau 2024|\n|\n"])
def test_tables_as_spreadsheets_save_them(encoding, end, marks, title):
    def saved(text):
        cells = (title + text).translate(str.maketrans("|^", marks))
        return cells.replace("\n", end).encode(encoding)

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        G = read(
            saved("Source|Target|Weight\nZoë|Le Mans|1^5\n||\n\nLe Mans|Åsa|2\n"),
            saved("Town|Weight\nZoë|0^1\nLe Mans|0^25\n|\nÅsa|3\nAlone|7\n\n"),
        )
    assert [str(w.message).count("Windows-1252") for w in caught] == [1] * (
        encoding == "cp1252"
    )
    assert list(G.edges(data="weight")) == [("Zoë", "Le Mans", 1.5), ("Le Mans", "Åsa", 2)]
    assert node_weights(G) == {"Zoë": Decimal("0.1"), "Le Mans": 0.25, "Åsa": 3, "Alone": 7}


def test_named_encoding():
    assert set(read("Łódź Kraków\n".encode("cp1250"), encoding="cp1250")) == {"Łódź", "Kraków"}
    refused(b"a b\nb \xff\n", "line 2: .*not valid utf-8", encoding="utf-8")
    refused("a b\n", "not a known text encoding", encoding="rot13")


def test_names_stay_as_written():
    assert list(read("007 7\n7 1e3\n")) == ["007", "7", "1e3"]
    assert list(read("7 007\n")) == ["7", "007"]
    assert list(read("NA,null\nnull,#tag\n#tag,$x$\n")) == ["NA", "null", "#tag", "$x$"]
    assert list(read("-1 900000000000\n")) == [-1, 900000000000]


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ("4\r\n7\r\n4\r\n", "4 7 4"),
        ("weight\n4\n\n-7\n1e2", "4 -7 100"),
        ("0,5\n7\n0,25\n", "0.5 7 0.25"),
        ("weight;\n0,5;\n7;\n1.000,25;\n", "0.5 7 1000.25"),
        ("3 4\n1 0,5\n2 7\n", "0.5 7 4"),
        ("3,4\n1,5\n2,7\n", "5 7 4"),
        ('1,"1,000.5"\n2,7\n3,4\n', "1000.5 7 4"),
        (",0\n1,5\n2,7\n3,4\n", "5 7 4"),
        ("weight,id\n5,1\n7,2\n4,3\n", "5 7 4"),
        ("Id,Label,Price\n1,a,5\n2,b,7\n3,c,4\n", "5 7 4"),
        (f"{10**30}\n{2**63}\n0.1", f"{10**30} {2**63} 0.1"),
    ],
)
def test_weight_files(weights, expected):
    warnings.filterwarnings("ignore", ".*decimal commas")
    for text in ("1 2\n2 3\n", "p edge 3 0\n"):
        found = node_weights(read(text, weights))
        assert found == dict(zip((1, 2, 3), map(Decimal, expected.split()), strict=True))


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ("4\n7\n", "2 weights for 3 nodes"),
        ("nan\n4\n7\n4\n", "line 1: .*not a finite number"),
        ("4\nseven\n4\n", "line 2: .*'seven'"),
        ("1 4\n2 7\n", "no weight for the node '3'"),
        ("0 4\n1 7\n2 4\n", "line 1: there is no node '0'"),
        ("1 4\n2 7\n3 4\n1 5\n", "line 4: .*another weight"),
        ("1,\n2,7\n3,4\n", "no weight for the node '1'|line 1"),
        ('1,"1,250"\n2,7\n3,4\n', "line 1: .*two ways"),
        ("id,a,b\n1,1,1\n2,1,1\n3,1,1\n", "choose with weight_column"),
    ],
)
def test_bad_weight_files(weights, cause):
    refused("p edge 3 0\n", cause, weights=weights)


def test_weight_tables_and_names():
    G = read("a b\n", "node,km,min\nb,1,2\nc,3,4\na,5,6\n", weight_column="min")
    assert node_weights(G) == {"a": 6, "b": 2, "c": 4} and list(nx.isolates(G)) == ["c"]
    refused("a b\n", "no order", weights="1\n2\n")
    refused("p edge 1 0\nn 1 5\n", "no weights called 'price'", weight_column="price")


@pytest.mark.parametrize("last", ["Total,99", "Summe,6"])
def test_a_row_of_totals_is_no_node(last):
    refused("a b\nb c\n", "line 4: .*looks like the total", weights=f"a,1\nb,2\nc,3\n{last}\n")
    assert len(read("a b\nb c\n", f"a,1\nb,2\n{last}\nc,3\n")) == 4


def test_accents_match_however_they_are_stored():
    one, two = "Zo\u00eb", "Zoe\u0308"
    for edge, table in (one, two), (two, one):
        assert node_weights(read(f"{edge} b\n", f"b,1\n{table},2\n")) == {edge: 2, "b": 1}


def test_weights_never_pass_through_floats():
    tail = "0" * 30
    for ends, middle in [
        ("0.1", f"0.2{tail}1"),
        (f"1{tail}0", f"2{tail}1"),
        ("1e-400", "3e-400"),
    ]:
        text = f"p edge 3 2\nn 1 {ends}\nn 2 {middle}\nn 3 {ends}\ne 1 2\ne 2 3\n"
        nodes, weight = max_weight_stable_set(read_graph(stream(text)))
        assert nodes == {2} and weight == Decimal(middle)
        assert isinstance(weight, int) == middle.isdigit()


def test_graphml_keys():
    keys = (
        '<key id="k" for="node" attr.name="Weight"><default>0.1</default></key>'
        '<key id="p" for="all" attr.name="price"/>'
    )
    inner = '<graph><node id="b"><data key="p">3</data></node></graph>'
    text = graphml(f'<node id="a"><data key="k"> 5 </data>{inner}</node>', keys)
    assert node_weights(read(text)) == {"a": 5, "b": Decimal("0.1")}
    refused(text, "line 3: the node 'a' has no 'price'", weight_column="price")
    refused(text, "no weights called 'cost'", weight_column="cost")
    latin = '<?xml version="1.0" encoding="ISO-8859-2"?>' + graphml('<node id="Łódź"/>')
    assert list(read(latin.encode("iso-8859-2"))) == ["Łódź"]


def test_matrix_entries_mean_what_they_do_to_scipy():
    text = BANNER + "integer symmetric\n4 4 5\n2 1 3\n2 1 4\n3 1 0\n4 3 2\n4 3 -2\n"
    expected = nx.from_numpy_array(
        scipy.io.mmread(stream(text), spmatrix=False).toarray(), nodelist=[1, 2, 3, 4]
    )
    assert list(read(text).edges(data="weight")) == list(expected.edges(data="weight"))


def test_line_numbers_run_on_across_blocks(monkeypatch):
    monkeypatch.setattr(words, "BLOCK_BYTES", 10)
    refused("p edge 3 51\n" + "e 1 2\nc\n\n" * 50 + "e 1 9\n", "line 152: ")
    refused("1,2\n" * 500 + "1,2,\n,3\n", "line 502: ")


def test_sources(tmp_path):
    assert len(read_graph(io.StringIO("é b\n"))) == 2
    with pytest.raises(FileNotFoundError):
        read_graph(tmp_path / "absent")
    with pytest.raises(TypeError, match="path or an open file"):
        read_graph(PATH)
