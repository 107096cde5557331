"""The space of a design search, its constraints and its Pareto front."""
