"""The errors that the package raises on purpose."""


class InputError(ValueError):
    """An argument is unusable. The message names it, its value and what is allowed."""


class InfeasibleError(Exception):
    """No solution serves the problem. The message names what fails and what would help."""


class BuildError(Exception):
    """A notebook's cell, or the build of the site, failed."""
