"""Text to tree: the tokens, the grammar, and the messages for text that does not parse."""
