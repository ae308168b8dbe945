"""The page of `n2post open`. It shows and edits project.xlsx, and computes nothing itself."""
