"""A case whose inputs are random, and the analyses that the misalignment and reliability studies make of it."""
