"""What more than one method uses."""
