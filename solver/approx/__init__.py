"""The approximation algorithms of Chechik and Peleg. docs/paper.md maps the paper to them."""
