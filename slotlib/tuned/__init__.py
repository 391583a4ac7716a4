"""The default method, "gauss": Eq. 4 to a tolerance, written for speed."""
