"""Tests of --csv."""
