"""Why a result is what it is: what an assignment breaks, and the reason."""
