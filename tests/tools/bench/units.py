"""Numbers as the tables print them."""


def rounded(value: float) -> str:
    """Three digits, or more before the point."""
    decimals = 0 if value >= 100 else 1 if value >= 10 else 2
    return f"{value:,.{decimals}f}"


def milliseconds(seconds: float) -> str:
    return rounded(seconds * 1e3)


def kilobytes(size: int) -> str:
    return rounded(size / 1e3)


def megabytes(size: int) -> str:
    return rounded(size / 1e6)
