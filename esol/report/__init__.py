"""What users read: solutions, explanations and summaries, as text, JSON and HTML."""
