"""Searches that specialise in schedules. Each works on plain arrays, and hands its best points to the engine."""
