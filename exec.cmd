@rem The npm scripts say `exec`, so that signals reach the venue and not its shell. This stands in for it on Windows.
@%*
