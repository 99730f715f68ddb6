"""Text as people type it: numbers, dates, lists and headers."""
