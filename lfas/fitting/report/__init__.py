"""A fit as text, as a page, as figures, as lmfit's result and as a saved record."""
