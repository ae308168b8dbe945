"""Change cells of project.xlsx, and leave every other byte of it as it is."""
