"""Searches a `circuit` as a sequence of visits, and works out what is carried along it.

A swap of two successors always cuts a circuit in two, but every order of visits is a tour. The order also lets
`load[next[i]] = load[i] + demand[i]` define the loads, one visit after another, although by node they form a cycle.
"""
