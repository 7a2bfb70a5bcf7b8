"""Reading what users give, into plain data or an error that names the cause."""
