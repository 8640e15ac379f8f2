"""The sites that a planner is given."""

import re
import warnings

from uwlib.errors import InputError
from uwlib.sites import Sites, read_sites
from uwlib.sites.soundings import on_land

_CAUSES = ("The seabed grid", "On land", "No depth")


def read_survey(sites: str, columns: str, depth_m: float | None, seabed: str | None) -> Sites:
    """Read a sites file for a plan. The caller shows its warnings, which are among its notes."""
    with warnings.catch_warnings(action="ignore"):
        survey = read_sites(sites, columns=columns, depth_m=depth_m, seabed=seabed)
    depths_m = survey.positions_m[:, 2]
    # A depth of 0 on land can be a shore station's.
    stranded = survey.seabed and (on_land(survey.seabed, survey.positions_m) & (depths_m > 0)).any()
    if stranded or not (depths_m >= 0).all():
        causes = (each for each in survey.warnings if each.startswith(_CAUSES))
        raise InputError(f"a plan needs a depth for every site. {' '.join(causes)}")
    return survey


def as_command(message: str) -> str:
    """A message of the reader, with its remedies as they are typed on the command line.

    >>> as_command('Use columns="keep=last", or depth_m=METRES.')
    'Use -p columns "keep=last", or -p depth_m METRES.'
    """
    return re.sub(r'\b(columns(?==")|(?:depth_m|seabed)(?==[A-Z]{4,}\b))=', r"-p \1 ", message)
