"""What the tests share: the row type of the table, statistical checks and scripted words."""
