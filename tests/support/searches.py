"""Holding a search to everything that it says on its way, and not only to its last word."""

from rftfl.model.cost import price


def bounds(reports, network):
    """The best bound and the best cost that a search reports, each set priced again."""
    reports = list(reports)
    found = [report for report in reports if report.sites]
    assert all(price(network, report.sites).total == report.cost for report in found)
    return max(report.lower for report in reports), min(report.cost for report in found)


def proved(reports, network):
    """The optimum that a search ends on, in the network's units."""
    lower, cost = bounds(reports, network)
    assert lower == cost
    return cost
