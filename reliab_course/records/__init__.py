"""The data that come with the course."""
