"""Runs script tests, examples and the code blocks of the docs. docs/testing.md has the formats."""
