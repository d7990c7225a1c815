"""The rows of tests/data/graphs.tsv as questions for the CLI."""

from harness import read_tsv


def options_of(row):
    graphs = row["graphs"].split()
    return [*(f"--graph={graph}" for graph in graphs), *["--one-algorithm"] * (len(graphs) > 1),
            f"-k{row['k']}", f"--start={row['start']}",
            *(word for word in row["options"].split() if word != "-")]


def questions(verdict):
    return [options_of(row) for row in read_tsv("graphs.tsv") if row["one_algorithm"] == verdict]
