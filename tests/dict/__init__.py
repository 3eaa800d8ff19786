"""Tests of dict whose programs are generated."""
