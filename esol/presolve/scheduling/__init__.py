"""Recognises schedules by the shape of a program, and lays them out for the searches that specialise in them."""
