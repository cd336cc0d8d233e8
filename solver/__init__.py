"""The driver, the table of methods, and one file or folder for each method."""
