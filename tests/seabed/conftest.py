from tests.sites.conftest import read

__all__ = ["read"]
