"""The exact checker, the certified solve and the judge."""
