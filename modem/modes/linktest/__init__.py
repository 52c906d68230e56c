"""LINKTEST: tries the radio path to another station with AX.25 TEST frames, and answers others."""
