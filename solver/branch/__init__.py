"""Branch and bound on any graph, whose tree is a certificate. docs/certificates.md explains it."""
