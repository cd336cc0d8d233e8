"""Pictures of instances, and charts."""
