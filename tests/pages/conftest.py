from tests.read.conftest import read

__all__ = ["read"]
