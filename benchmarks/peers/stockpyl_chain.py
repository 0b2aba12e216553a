"""stockpyl's simulator, on a serial chain with Poisson demand. Building the chain is not timed."""

import time

import numpy as np
from stockpyl.sim import simulation
from stockpyl.supply_chain_network import serial_system

from benchmarks.generators import Document
from benchmarks.outcome import Estimate

BATCHES = 20


def simulate(document: Document, base_stocks: list[int], periods: int) -> Estimate:
    """The materials run from the customer upstream. Goods in transit are not charged."""
    (customers,), materials = document["project_types"], document["materials"]
    stages = list(range(1, len(materials) + 1))
    network = serial_system(
        num_nodes=len(stages),
        node_order_in_system=stages[::-1],
        node_order_in_lists=stages,
        local_holding_cost=[row["holding_cost"] for row in materials],
        in_transit_holding_cost=0,
        stockout_cost=[customers["delay_penalty"]] + [0] * len(stages[1:]),
        shipment_lead_time=[row["lead_time"] for row in materials],
        demand_type="P",
        mean=customers["rate"],
        policy_type="BS",
        base_stock_level=base_stocks,
    )
    started = time.perf_counter()
    simulation(network, periods, rand_seed=1, progress_bar=False, consistency_checks="N")
    seconds = time.perf_counter() - started
    costs = [
        sum(node.state_vars[period].total_cost_incurred for node in network.nodes)
        for period in range(periods)
    ]
    means = [batch.mean() for batch in np.array_split(costs, BATCHES)]
    error = np.std(means, ddof=1) / BATCHES**0.5
    return Estimate(seconds, periods * customers["rate"], float(np.mean(costs)), float(error))
