"""Assignments, submissions, scores and feedback."""
