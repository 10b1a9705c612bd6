"""The textbook methods: readable, exact or at any precision, each leaving a trace."""
