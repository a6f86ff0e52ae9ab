"""FIX sessions on QuickFIX. docs/architecture.md says which of its habits each file removes."""
