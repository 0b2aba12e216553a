"""Inputs for the tests of the client and the command line."""

from pdsc.examples import load_examples

PAPER_TOTAL = 145


def paper(**fields):
    return load_examples()["paper-case-1"] | fields


def infeasible():
    instance = paper()
    instance["project_types"][0]["deadline"] = 1
    return instance


def by_due(*dues, **fields):
    axes = [{"path": "project_types/*/due", "values": list(dues)}]
    return {"instance": paper(), "axes": axes} | fields


def endless():
    """A sweep that takes many minutes, of points that each take a moment."""
    axes = [
        {"path": "service_level", "range": {"start": 0.9, "stop": 0.999, "step": 0.001}},
        {"path": "annual_holding_rate", "range": {"start": 0.001, "stop": 1, "step": 0.001}},
    ]
    return {"instance": load_examples()["prefab-house"], "axes": axes}
