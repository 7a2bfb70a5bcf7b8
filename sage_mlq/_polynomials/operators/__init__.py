"""The operators nabla, Delta and Theta."""
