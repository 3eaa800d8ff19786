"""The checks of the source tree that no general linter knows."""
