"""Writing results as text, JUnit XML and HTML, reading them back, and the vector files."""
