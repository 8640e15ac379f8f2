"""Plumbing that the chapters share. Not part of the public interface."""
