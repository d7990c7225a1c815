"""Graphs and their nodes, as the server names them."""

import os
import re
from numbers import Integral
from typing import Any, Hashable, Iterable, Optional, Union

# A name, as --graph takes it, or several.
Graphs = Union[str, tuple[str, ...]]
# Or else a networkx graph, in place of any name.
GraphLike = Union[str, Iterable[Any]]

_MOST_NAME_BYTES = 32


class Edges(str):
    """A networkx graph as "edges:0-1,1-2". `names` has the server's name for each of its nodes."""

    names: dict[Hashable, str]


def named(graph: Optional[GraphLike]) -> Optional[Graphs]:
    """It keeps no networkx graph, which may change later."""
    if graph is None:
        return None
    if isinstance(graph, (str, os.PathLike)) or hasattr(graph, "edges"):
        return _name(graph)
    names = tuple(map(_name, graph))
    if not names:
        raise ValueError("graph is empty; leave it out for a ring")
    return names[0] if len(names) == 1 else names


def each_of(graph: Optional[GraphLike]) -> tuple[str, ...]:
    graphs = named(graph)
    return (graphs,) if isinstance(graphs, str) else graphs or ()


def _name(graph: Any) -> str:
    if isinstance(graph, str):
        return graph
    if not hasattr(graph, "is_directed"):
        raise TypeError(f'a graph is a name such as "grid:3x4", or a networkx graph, not {graph!r};'
                        " networkx reads files, and makes a graph of a list of edges")
    if graph.is_directed():
        raise ValueError("the graph is directed; give graph.to_undirected()")
    if not graph.number_of_edges():
        raise ValueError("the graph is empty: it has no edge")
    for node in graph:
        if not graph.degree(node):
            raise ValueError(f"the graph is disconnected: the node {node!r} has no edge")
        if graph.has_edge(node, node):
            raise ValueError(f"the graph has a loop at the node {node!r}")
    names = _names_for(list(graph))
    pairs = {tuple(sorted((names[one], names[other]), key=_rank)) for one, other in graph.edges()}
    edges = Edges("edges:" + ",".join(
        "-".join(pair) for pair in sorted(pairs, key=lambda pair: list(map(_rank, pair)))))
    edges.names = names
    return edges


def _names_for(nodes: list[Hashable]) -> dict[Hashable, str]:
    """Their own if all of those fit, and else n0, n1 and so on."""
    own = [_spelled(node) for node in nodes]
    if len({name.lower() for name in own}) == len(own) and all(
            re.fullmatch(r"[\w.]+", name) and len(name.encode()) <= _MOST_NAME_BYTES
            for name in own):
        return dict(zip(nodes, own))
    prefix = "n"
    while any(re.fullmatch(prefix + r"\d+", name) for name in own):
        prefix += "n"
    return {node: f"{prefix}{at:0{len(str(len(nodes) - 1))}}" for at, node in enumerate(nodes)}


def _spelled(node: object) -> str:
    if isinstance(node, tuple):
        return ".".join(map(_spelled, node))
    return str(int(node) if isinstance(node, Integral) else node)


def _rank(name: str) -> tuple[bool, int, bytes]:
    """The server's order: numbers by value, and then words."""
    number = name.encode().isdigit()
    return not number, len(name) if number else 0, name.encode().lower()


def node_name(graphs: Optional[GraphLike], node: Hashable) -> str:
    """Of a node as the user has it, or as a result names it."""
    names = set()
    for graph in each_of(graphs):
        if not isinstance(graph, Edges):
            names.add(_spelled(node))
        elif node in graph.names or node in graph.names.values():
            names.add(graph.names.get(node, str(node)))
        else:
            raise ValueError(f"the graph has no node {node!r}")
    if len(names) > 1:
        raise ValueError(f"the graphs have different names for the node {node!r}; say which "
                         "graph the start is on")
    return names.pop() if names else _spelled(node)


def family_of(graph: str) -> tuple[str, str]:
    """The two sides of its colon."""
    family, _, rest = "".join(graph.split()).partition(":")
    return family.lower(), rest


def edges_of(graph: str) -> list[list[str]]:
    return [edge.split("-") for edge in re.split("[,;]", family_of(graph)[1]) if edge]


def nodes_of(graph: GraphLike) -> tuple[Hashable, ...]:
    """The nodes of a networkx graph or of "edges:...", by the numbers that results give them.

    On any other graph a node is its number.
    """
    name = named(graph)
    if isinstance(name, Edges):
        names = name.names
        return tuple(sorted(names, key=lambda node: _rank(names[node])))
    if not isinstance(name, str) or family_of(name)[0] != "edges":
        raise ValueError('give one networkx graph or "edges:..."; on other graphs a node is its '
                         "number")
    ends: list[str] = sorted({node for edge in edges_of(name) for node in edge}, key=_rank)
    return tuple(ends)
