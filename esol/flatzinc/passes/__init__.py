"""Recover the structure that flattening hid. `translate.py` gives the order."""
