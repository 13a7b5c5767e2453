"""Pages that teach: a real run of the paper, recorded, drawn and put in words."""
