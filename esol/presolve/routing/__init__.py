"""Recognises vehicle routing in a program, by what its terms compute."""
