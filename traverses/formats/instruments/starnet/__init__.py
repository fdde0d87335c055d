"""The input of STAR*NET: free-format lines of observations, with inline options."""
