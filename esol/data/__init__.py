"""Data files and Python values, read as the cells of a model's `given`s."""

from esol.data.dataset import DataSet

__all__ = ["DataSet"]
