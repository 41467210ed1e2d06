"""Text to matrices and back."""
