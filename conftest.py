from slotlib import catalogue


def pytest_ignore_collect(collection_path):
    """nbval checks our notebooks, and not a reader's own copies beside them."""
    if collection_path.suffix == ".ipynb" and collection_path.name not in OURS:
        return True


OURS = {path.name for path in catalogue.files()}
