"""All that reads or writes a file's text: decoding, tables, graphs and solver files."""
