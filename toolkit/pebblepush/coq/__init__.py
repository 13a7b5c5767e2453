"""Put files to the checkers that are proved in Coq."""
