"""Tables and pages, derived from stored results alone."""
