"""--graph FILE, with files as other programs write them."""

import json

import networkx
import pytest

from harness import ROOT, run

SEEDS = ROOT / "tests/fuzz/seeds/graph_file"
ASK = ("synth", "-k", 1, "--json")
PAW = "edges:0-1,0-2,1-2,2-3"
LINES = "0 1\n0 2\n1 2\n2 3\n"
GRAPHML = '<graphml><graph edgedefault="{}"><node id="a"/><node id="b"/>{}</graph></graphml>'
EDGE = '<edge source="a" target="b"/>'


@pytest.fixture
def read(server, tmp_path):
    """The graph that reaches the server, and what the CLI notes."""
    def read(content, code=None):
        path = tmp_path / "graph"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        result = server.cli(*ASK, "--graph", path, code=code)
        return result.stdout and json.loads(result.stdout)["problem"]["graphs"][0], result.stderr
    return read


@pytest.mark.parametrize("content", [
    LINES, LINES.replace("\n", "\r\n").encode("utf-16"), LINES.encode("utf-8-sig"),
    "# A paw.\n\n1\t0\n 2  0 # Back.\n1-2\n2 -- 3;\n3,2\n",
    "sep=;\nId;Weight;Target;Source\n7;0,5;0;1\n8;1;0;2\n9;1;1;2\n10;1;2;3\n;;;\n",
    ',from,to\n0,"0","1"\n1,0,2\n2,1,2\n3,2,3\n', "0 1 1\n0 2 2\n1 2 3\n2 3 1\n",
    "0\t1\t1,5\n０\t2\t2\n1\u200b\t2\t2\n2\t3\t7\n",
    "".join(f"{one:.18e} {other:.18e}\n" for one, other in [(0, 1), (0, 2), (1, 2), (2, 3)]),
    "Cx\n", "graph{0--1--2--0;2--3}", "Graph { subgraph s {0} subgraph s {1} -- 2; 0--1 3--2 }"])
def test_one_graph_in_many_spellings(read, content):
    assert read(content) == (PAW, "")


@pytest.mark.parametrize("write", [
    networkx.write_edgelist, networkx.write_weighted_edgelist, networkx.write_graphml_xml,
    networkx.write_graph6])
@pytest.mark.parametrize("nodes", [7, 70])
def test_what_networkx_writes(read, tmp_path, write, nodes):
    graph = networkx.connected_watts_strogatz_graph(nodes, 4, 0.5, seed=1)
    networkx.set_edge_attributes(graph, 2.5, "weight")
    write(graph, tmp_path / "written")
    assert read((tmp_path / "written").read_bytes())[0] == "edges:" + ",".join(
        f"{one}-{other}" for one, other in sorted(map(sorted, graph.edges)))


def test_dot_is_read_as_graphviz_reads_it(read):
    text = (SEEDS / "chains.dot").read_text()
    assert read(text)[0] == read(run("dot", "-Tdot", input=text).stdout)[0] == (
        "edges:_1.5-g,a-b,b-c,c-d,c-e_f,d-g")


@pytest.mark.parametrize("name, graph, note", [
    ("gephi.csv", "Bern-Zürich,Boston-New_York,Boston-Zürich", '"New York" is called New_York'),
    ("networkx.edgelist", "0.0-0.1,0.1-1.1", '"(0, 0)" is called 0.0'),
    ("yed.graphml", "café-hall,café-lab", "")])
def test_nodes_keep_their_names_or_the_cli_says_so(read, name, graph, note):
    edges, notes = read((SEEDS / name).read_bytes())
    assert edges == f"edges:{graph}" and note in notes and bool(note) == bool(notes)


def test_a_label_is_no_name(read):
    assert 'the label "2" is called 1' in read("graph { 1 [label=2]; 1 -- 2 }")[1]


def test_a_guessed_encoding_is_named(read):
    edges, notes = read("café bar\n".encode("cp1252"))
    assert edges == "edges:bar-café" and "Windows-1252" in notes


@pytest.mark.parametrize("content, cause", [
    ("", "is empty"), ("graph {}", "is empty"), ("@\n", "is empty"),
    ("0,1;1,2;2,3\n", "more than one name"), ("(0,1),(1,2)\n", "one edge or several"),
    ("e 1 2\ne 2 3\ne 3 4\n", "DIMACS"),
    ("0 1\n2 3\n", "disconnected"), ("graph { a -- b; c }", "disconnected"),
    ("Cx\nCC\n", "line 2: the graph is disconnected"),
    (GRAPHML.format("undirected", EDGE + '<node id="c"/>'), "disconnected"),
    ("0 1\n1 1\n", "a loop at the node 1"), ("0 -> 1\n", "directed"), ("&AO\n", "directed"),
    ("digraph { a -> b }", "directed"), ("graph { a -- b [dir=back] }", "directed"),
    ("Source,Target,Type\n0,1,Directed\n", "directed"),
    (GRAPHML.format("directed", EDGE), "directed"),
    (GRAPHML.format("undirected", EDGE.replace('"b"', '"c"')), "no node has that id"),
    (GRAPHML.format("undirected", EDGE)[:-5], "broken XML"), ("<gexf/>", "not GraphML"),
    ('graph { "a b" -- a_b }', "would both be called"), ("a A\n", "differ only in case"),
    (f"a {'b' * 33}\n", "cannot name a node"), ("0 1\n1.0 2\n2 0\n", "one node or two"),
    ("graph { 2a -- b }", "a name in quotes"), ("graph { a -- b } graph { }", "after one graph"),
    ("graph { a -- b [style=invis] }", "invisible"), ("graph { a -- b", "expected }"),
    ("0 1 0\n1 0 1\n0 1 0\n", "adjacency matrix"), ("a b 0\nb c 0\n", "weight of 0"),
    ("0 1 2\n1 2\n", "all lines must"),
    ("0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "nodes or weights"),
    ("4 3\n1 2\n2 3\n2 4\n", "may count the nodes"), ("0-1,1-2\n", "more than one name"),
    ("0,1\n#N/A,2\n1,2\n", "spreadsheet's error"), ("0,1\n1,NaN\n", "a node is missing"),
    ("Cxx\n", "not graph6"), (":Cdv\n", "sparse6"), (b"PK\3\4", "a workbook")])
def test_a_bad_or_doubtful_file_gets_its_cause(read, content, cause):
    assert cause in read(content, code=2)[1]


@pytest.mark.parametrize("graph, limit", [
    (networkx.complete_graph(30), "50,000 symmetries"), (networkx.path_graph(129), "128 nodes")])
def test_a_graph_past_a_limit_is_refused(read, graph, limit):
    assert limit in read(networkx.to_graph6_bytes(graph), code=3)[1]


def test_several_graphs_make_a_sweep(server, tmp_path):
    graphs = [each for each in networkx.graph_atlas_g() if len(each) == 6
              and networkx.is_connected(each)]
    (tmp_path / "all.g6").write_bytes(b"".join(map(networkx.to_graph6_bytes, graphs)))
    cells = json.loads(server.cli(*ASK, "--graph", tmp_path / "all.g6").stdout)["cells"]
    assert len({cell["graph"] for cell in cells}) == len(graphs) == 112


def test_an_output_spares_the_graph_file(server, tmp_path):
    path = tmp_path / "paw.csv"
    path.write_text(LINES)
    assert "would replace" in server.cli("export", "-k", 2, "--graph", "line:3", "--graph", path,
                                         "-o", path, code=2).stderr
    assert path.read_text() == LINES


@pytest.mark.parametrize("graph, cause", [("missing.dot", "No such file"),
                                          ("gird:3..4x4", "grid")])
def test_neither_a_file_nor_a_name(server, graph, cause):
    assert cause in server.cli(*ASK, "--graph", graph, code=2).stderr
