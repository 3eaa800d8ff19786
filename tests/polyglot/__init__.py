"""Calls between every pair of languages."""
