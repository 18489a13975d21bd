"""What a piece of text says: a number, a header, or a line of metadata."""
