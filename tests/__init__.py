"""The project's tests. docs/testing.md says where each kind lies."""
