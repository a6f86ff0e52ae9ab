"""The whole client under faults that a seed chooses. CONTRIBUTING.md says how to run it and add to it."""
