"""Each mode's test for identification: propose parameters, run the receiver, judge its output."""
