"""Erlenkotter's dual ascent: a lower bound for ordinary facility location, in whole numbers."""

from rftfl.solver.shared.distance_order import DistanceOrders


def dual_ascent_bound(orders: DistanceOrders) -> int:
    """The sum of the clients' offers, raised in turn until each is held by a fully paid site.

    An offer pays every site the amount by which it passes the price of shipping from there, and no
    site is paid more than it costs. So no set of facilities costs less than the sum.
    """
    unpaid, demand = list(orders.network.cost), orders.clients()
    offers, reached = dict.fromkeys(demand, 0), dict.fromkeys(demand, 1)
    rising = list(demand)
    while rising:
        orders.task.check_time()
        waiting, rising = rising, []
        for client in waiting:
            order, count = orders[client], reached[client]
            sites = order.nodes[:count]
            rise = min(unpaid[site] for site in sites)
            if order.has(count):
                to_next_site = demand[client] * order.distances[count] - offers[client]
                if to_next_site <= rise:
                    rise, reached[client] = to_next_site, count + 1
                    rising.append(client)
            offers[client] += rise
            for site in sites:
                unpaid[site] -= rise
    return sum(offers.values())
