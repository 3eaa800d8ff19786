"""xeval as other projects get it: installed, or fetched."""
