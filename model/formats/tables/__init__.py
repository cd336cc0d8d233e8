"""Tables as people and programs save them: their rows, their header, and what each column is."""
