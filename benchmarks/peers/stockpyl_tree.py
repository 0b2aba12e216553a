"""stockpyl's dynamic program, on a tree from `assembly_tree`. Building its network is not timed."""

import time

from stockpyl.demand_source import DemandSource
from stockpyl.gsm_tree import optimize_committed_service_times
from stockpyl.supply_chain_network import SupplyChainNetwork
from stockpyl.supply_chain_node import SupplyChainNode

from benchmarks.generators import Document
from benchmarks.outcome import Outcome


def build(document: Document) -> SupplyChainNetwork:
    """This takes far longer than a solve, which works on a copy, so one network serves all."""
    network, nodes = SupplyChainNetwork(), {}
    for index, row in enumerate(document["materials"], start=1):
        node = nodes[row["id"]] = SupplyChainNode(
            index,
            processing_time=row["lead_time"],
            local_holding_cost=row["holding_cost"],
            demand_bound_constant=document["safety_factor"],
        )
        if demand := row.get("external_demand"):
            node.demand_source = DemandSource(
                type="N", mean=demand["mean"], standard_deviation=demand["std"]
            )
            node.external_outbound_cst = row["max_service_time"]
        network.add_node(node)
    for row in document["materials"]:
        for line in row["inputs"]:
            network.add_edge(nodes[line["material"]].index, nodes[row["id"]].index)
    return network


def solve(network: SupplyChainNetwork) -> Outcome:
    started = time.perf_counter()
    _, total = optimize_committed_service_times(network)
    return Outcome(time.perf_counter() - started, total, total, proved=True)
