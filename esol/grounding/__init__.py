"""Each expression is evaluated once, over the whole table of its bindings, into terms."""
