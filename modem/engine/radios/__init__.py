"""Joins the radio ports to sound cards and keying lines, or to the practice band."""
