"""How any step of building a network gives up."""


class Unsuited(Exception):
    """The program has no network, or none that would be quicker than the engine."""
