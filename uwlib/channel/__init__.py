"""The physics of acoustic, optical and radio links, as plain functions."""
