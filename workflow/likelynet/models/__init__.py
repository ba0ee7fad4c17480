"""What is assumed: a data model and a network model, joined on one dataset."""
