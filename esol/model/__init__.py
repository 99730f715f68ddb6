"""A model with its names resolved, its types checked and its data bound."""
